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
  /** 256 KiB: large enough to hide a message's cost, and below G1's size for huge objects. */
  private static final int NODES_PER_CHUNK = 1 << 15;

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
    for (long node = 0; node < shape.nodes(); node += NODES_PER_CHUNK) {
      reply.stream(ComputeResponse.newBuilder().setGridChunk(chunk(result, node)));
    }
    midGrid = false;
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

  /** Each chunk has a buffer of its own, since an in-process client is handed that very buffer. */
  private GridChunk.Builder chunk(FieldResult result, long firstNode) {
    int nodes = (int) Math.min(NODES_PER_CHUNK, shape.nodes() - firstNode);
    ByteBuffer bytes = ByteBuffer.allocate(nodes * Double.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    result.read(firstNode, bytes.asDoubleBuffer());
    return GridChunk.newBuilder()
        .setFirstNode(firstNode)
        .setValues(UnsafeByteOperations.unsafeWrap(bytes));
  }
}
