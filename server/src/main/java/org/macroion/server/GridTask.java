package org.macroion.server;

import java.util.Arrays;
import java.util.List;
import java.util.function.LongConsumer;
import org.macroion.kernels.Shape;
import org.macroion.theory.InputException;
import org.macroion.theory.Suspension;
import org.macroion.theory.Warning;
import org.macroion.theory.grid.Configuration;
import org.macroion.theory.grid.Field;
import org.macroion.theory.grid.FieldJob;
import org.macroion.theory.grid.FieldResult;
import org.macroion.theory.grid.Tolerance;
import org.macroion.v1.GridJob;
import org.macroion.v1.Quantity;
import org.macroion.v1.Result;

/** One grid job: checked when it is made, and streamed to the client field by field as it runs. */
final class GridTask implements GridWork {

  private final Reply reply;
  private final Suspension suspension;
  private final FieldJob fieldJob;
  private final Placement placement;
  private final GridSender sender;
  private final double tolerance;

  GridTask(Submission submission, Reply reply, Limits limits, BackendPool backends) {
    this.reply = reply;
    GridJob job = submission.request().getGrid();
    Configuration configuration = Geometry.configuration(job.getConfiguration(), submission);
    suspension = Suspensions.read(job.getSuspension(), configuration);
    Shape shape = Geometry.shape(job.getPointsList());
    RequestSize.requireWithin(shape, limits);
    tolerance = job.hasTolerance() ? job.getTolerance() : Tolerance.DEFAULT;
    fieldJob =
        new FieldJob(
            suspension,
            configuration,
            shape,
            fields(job.getQuantitiesList()),
            tolerance,
            job.getAllowOverlap(),
            limits.jobBytes());
    placement = new Placement(backends, job.getBackend(), fieldJob.memoryBytes());
    sender = new GridSender(reply, shape);
  }

  @Override
  public long memoryBytes() {
    return fieldJob.memoryBytes();
  }

  @Override
  public Result.Builder run(LongConsumer reserve) {
    fieldJob.beforeGrowing(reserve);
    List<Warning> warnings =
        placement.run(
            backend -> fieldJob.run(backend, reply, new Listener()), sender::betweenGrids);
    return Suspensions.describe(suspension, warnings)
        .setGrid(sender.summary(placement).setTolerance(tolerance));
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

  private final class Listener implements FieldJob.Listener {
    @Override
    public void progress(String stage, double fraction) {
      reply.progress(stage, fraction);
    }

    @Override
    public void field(FieldResult result) {
      sender.send(Quantity.valueOf("QUANTITY_" + result.field().name()), result);
    }
  }
}
