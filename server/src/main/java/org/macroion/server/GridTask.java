package org.macroion.server;

import com.google.protobuf.UnsafeByteOperations;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import org.macroion.kernels.Range;
import org.macroion.kernels.Shape;
import org.macroion.theory.InputException;
import org.macroion.theory.Suspension;
import org.macroion.theory.Warning;
import org.macroion.theory.grid.Configuration;
import org.macroion.theory.grid.Field;
import org.macroion.theory.grid.FieldJob;
import org.macroion.theory.grid.FieldResult;
import org.macroion.theory.grid.Tolerance;
import org.macroion.v1.ComputeResponse;
import org.macroion.v1.GridChunk;
import org.macroion.v1.GridHeader;
import org.macroion.v1.GridJob;
import org.macroion.v1.GridResult;
import org.macroion.v1.Quantity;
import org.macroion.v1.Result;

/** One grid job: checked when it is made, and streamed to the client field by field as it runs. */
final class GridTask implements GridWork {

  /** 256 KiB: large enough to hide a message's cost, and below G1's size for huge objects. */
  private static final int NODES_PER_CHUNK = 1 << 15;

  private final Reply reply;
  private final Suspension suspension;
  private final Shape shape;
  private final FieldJob fieldJob;
  private final Placement placement;
  private final GridResult.Builder summary = GridResult.newBuilder();

  /** Whether the client has a part of a field, which could not be sent again. */
  private boolean midField;

  GridTask(Submission submission, Reply reply, Limits limits, BackendPool backends) {
    this.reply = reply;
    GridJob job = submission.request().getGrid();
    double[] positions = submission.takeValuesAfter(job.getConfiguration().getPositionsNmList());
    Configuration configuration =
        Geometry.configuration(job.getConfiguration().getBox(), positions);
    var wire = job.getSuspension();
    suspension =
        wire.hasVolumeFraction()
            ? Suspensions.read(wire)
            : Suspensions.read(wire, configuration.volumeFraction(wire.getDiameterNm()));
    shape = Geometry.shape(job.getPointsList());
    double tolerance = job.hasTolerance() ? job.getTolerance() : Tolerance.DEFAULT;
    fieldJob =
        new FieldJob(
            suspension,
            configuration,
            shape,
            fields(job.getQuantitiesList()),
            tolerance,
            job.getAllowOverlap(),
            limits.memoryBytes());
    placement = new Placement(backends, job.getBackend(), fieldJob.memoryBytes());
    summary.setTolerance(tolerance);
  }

  @Override
  public long memoryBytes() {
    return fieldJob.memoryBytes();
  }

  @Override
  public Result.Builder run() {
    List<Warning> warnings =
        placement.run(backend -> fieldJob.run(backend, reply, new Sender()), () -> !midField);
    summary.setBackend(placement.backendName()).setBackendReason(placement.reason());
    return Suspensions.describe(suspension, warnings).setGrid(summary);
  }

  private static List<Field> fields(List<Quantity> quantities) {
    return quantities.isEmpty()
        ? List.of(Field.DENSITY, Field.PAIR, Field.TRIPLET)
        : quantities.stream().distinct().map(GridTask::field).toList();
  }

  private static Field field(Quantity quantity) {
    return Arrays.stream(Field.values())
        .filter(field -> quantity.name().equals("QUANTITY_" + field.name()))
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    "quantities",
                    "a quantity must be density, pair, triplet, counterions, coions or potential"));
  }

  private GridHeader header(FieldResult result) {
    Quantity quantity = Quantity.valueOf("QUANTITY_" + result.field().name());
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

  private final class Sender implements FieldJob.Listener {
    @Override
    public void progress(String stage, double fraction) {
      reply.progress(stage, fraction);
    }

    @Override
    public void field(FieldResult result) {
      midField = true;
      GridHeader header = header(result);
      summary.addFields(header);
      summary.setErrorEstimate(Math.max(summary.getErrorEstimate(), header.getErrorEstimate()));
      reply.stream(ComputeResponse.newBuilder().setGridHeader(header));
      for (long node = 0; node < shape.nodes(); node += NODES_PER_CHUNK) {
        reply.stream(ComputeResponse.newBuilder().setGridChunk(chunk(result, node)));
      }
      midField = false;
    }
  }
}
