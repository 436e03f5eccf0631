package org.macroion.server;

import java.util.List;
import java.util.function.LongConsumer;
import org.macroion.kernels.Cell;
import org.macroion.kernels.Shape;
import org.macroion.theory.InputException;
import org.macroion.theory.Suspension;
import org.macroion.theory.Warning;
import org.macroion.theory.grid.FieldResult;
import org.macroion.theory.grid.ResponseJob;
import org.macroion.v1.GridInput;
import org.macroion.v1.Quantity;
import org.macroion.v1.RespondJob;
import org.macroion.v1.Result;

/** One respond job: checked when it is made, and answered with two grids of the input's shape. */
final class RespondTask implements GridWork, ResponseJob.Listener {
  private final Reply reply;
  private final Suspension suspension;
  private final ResponseJob responseJob;
  private final long inputBytes;
  private final Placement placement;
  private final GridSender sender;

  RespondTask(Submission submission, Reply reply, Limits limits, BackendPool backends) {
    this.reply = reply;
    RespondJob job = submission.request().getRespond();
    Cell cell = Geometry.cell(job.getBox());
    Shape shape = Geometry.shape(job.getPointsList());
    ResponseJob.Input input = input(job.getInput());
    double[] values = submission.takeValues();
    var wire = job.getSuspension();
    suspension =
        wire.hasVolumeFraction() || input == ResponseJob.Input.POTENTIAL
            ? Suspensions.read(wire)
            : Suspensions.read(wire, ResponseJob.volumeFraction(wire.getDiameterNm(), values));
    inputBytes = (long) Double.BYTES * values.length;
    responseJob =
        new ResponseJob(suspension, cell, shape, input, values, limits.jobBytes() - inputBytes);
    placement = new Placement(backends, job.getBackend(), responseJob.memoryBytes());
    sender = new GridSender(reply, shape);
  }

  private static ResponseJob.Input input(GridInput wire) {
    return switch (wire) {
      case GRID_INPUT_UNSPECIFIED, GRID_INPUT_MACROION_DENSITY ->
          ResponseJob.Input.MACROION_DENSITY;
      case GRID_INPUT_POTENTIAL -> ResponseJob.Input.POTENTIAL;
      case UNRECOGNIZED ->
          throw new InputException("input", "the input must be a macroion density or a potential");
    };
  }

  @Override
  public long memoryBytes() {
    return inputBytes + responseJob.memoryBytes();
  }

  @Override
  public Result.Builder run(LongConsumer reserve) {
    List<Warning> warnings =
        placement.run(backend -> responseJob.run(backend, reply, this), sender::betweenGrids);
    return Suspensions.describe(suspension, warnings).setGrid(sender.summary(placement));
  }

  @Override
  public void progress(String stage, double fraction) {
    reply.progress(stage, fraction);
  }

  @Override
  public void field(boolean linear, FieldResult result) {
    sender.send(linear ? Quantity.QUANTITY_LINEAR_DENSITY : Quantity.QUANTITY_DENSITY, result);
  }
}
