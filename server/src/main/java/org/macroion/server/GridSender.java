package org.macroion.server;

import com.google.protobuf.UnsafeByteOperations;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.macroion.kernels.Range;
import org.macroion.kernels.Shape;
import org.macroion.theory.grid.FieldResult;
import org.macroion.v1.ComputeResponse;
import org.macroion.v1.GridChunk;
import org.macroion.v1.GridHeader;
import org.macroion.v1.GridResult;
import org.macroion.v1.Quantity;

/** Streams the grids of one job to its client, and keeps their headers for the result. */
final class GridSender {
  /** 256 KiB, which stay in the cache on their way to a client in this process. */
  private static final int SHORT_CHUNK = 1 << 15;

  /** 1 MiB. Over a socket each message wakes several threads, but longer ones leave the cache. */
  private static final int LONG_CHUNK = 1 << 17;

  private final Reply reply;
  private final Shape shape;
  private final GridResult.Builder summary = GridResult.newBuilder();
  private boolean midGrid;

  GridSender(Reply reply, Shape shape) {
    this.reply = reply;
    this.shape = shape;
  }

  void send(Quantity quantity, FieldResult result) {
    midGrid = true;
    GridHeader header = header(quantity, result);
    summary.addFields(header);
    summary.setErrorEstimate(Math.max(summary.getErrorEstimate(), header.getErrorEstimate()));
    reply.stream(ComputeResponse.newBuilder().setGridHeader(header));
    // The last chunk is short and waits for the others, since it may lie unread after its job has
    // given up its memory.
    long last = Math.max(0, shape.nodes() - SHORT_CHUNK);
    reply.withDeepQueue(() -> sendNodes(result, 0, last));
    sendNodes(result, last, shape.nodes());
    midGrid = false;
  }

  private void sendNodes(FieldResult result, long from, long to) {
    int most = reply.serialises() ? LONG_CHUNK : SHORT_CHUNK;
    ByteBuffer bytes = ByteBuffer.allocate(0);
    for (long node = from; node < to; node += most) {
      bytes = buffer(bytes, (int) Math.min(most, to - node) * Double.BYTES);
      result.read(node, bytes.asDoubleBuffer());
      var chunk =
          GridChunk.newBuilder()
              .setFirstNode(node)
              .setValues(UnsafeByteOperations.unsafeWrap(bytes));
      reply.stream(ComputeResponse.newBuilder().setGridChunk(chunk));
    }
  }

  /** False while the client has a part of a grid, which could not be sent again. */
  boolean betweenGrids() {
    return !midGrid;
  }

  GridResult.Builder summary(Placement placement) {
    return summary.setBackend(placement.backendName()).setBackendReason(placement.reason());
  }

  private GridHeader header(Quantity quantity, FieldResult result) {
    var header =
        GridHeader.newBuilder()
            .setQuantity(quantity)
            .setUnit(
                switch (quantity) {
                  case QUANTITY_PAIR, QUANTITY_TRIPLET -> "kT";
                  case QUANTITY_POTENTIAL -> "kT/e";
                  default -> "nm^-3";
                });
    Range range = result.range();
    if (range.min() <= range.max()) {
      header.setMin(range.min()).setMax(range.max());
    }
    return header
        .addAllPoints(Geometry.points(shape))
        .addAllWorkingPoints(Geometry.points(result.workingShape()))
        .setErrorEstimate(result.errorEstimate())
        .build();
  }

  /** An in-process client is handed the very buffer, so there each chunk needs its own. */
  private ByteBuffer buffer(ByteBuffer previous, int size) {
    return reply.serialises() && previous.capacity() >= size
        ? previous.limit(size)
        : ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
  }
}
