package org.macroion.server;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.macroion.theory.CellModel;
import org.macroion.theory.DensityProfile;
import org.macroion.theory.Expansion;
import org.macroion.theory.InputException;
import org.macroion.theory.MeanDensity;
import org.macroion.theory.PairPotential;
import org.macroion.theory.Suspension;
import org.macroion.theory.TripletPotential;
import org.macroion.theory.Validity;
import org.macroion.theory.VolumeEnergy;
import org.macroion.theory.Warning;
import org.macroion.theory.YukawaFit;
import org.macroion.v1.CellJob;
import org.macroion.v1.CellResult;
import org.macroion.v1.ComputeRequest;
import org.macroion.v1.MeanDensityJob;
import org.macroion.v1.MeanDensityResult;
import org.macroion.v1.PairComparison;
import org.macroion.v1.PairJob;
import org.macroion.v1.PairResult;
import org.macroion.v1.ProfileJob;
import org.macroion.v1.ProfileResult;
import org.macroion.v1.Result;
import org.macroion.v1.StateJob;
import org.macroion.v1.TripletJob;
import org.macroion.v1.TripletResult;

/** The jobs that need no grid, and whose answer is one message. */
final class RadialJobs {
  private static final int CELL_INTERVALS = 100;

  private final int mostValues;

  RadialJobs(int mostValues) {
    this.mostValues = mostValues;
  }

  Result.Builder run(ComputeRequest request, Reply reply) {
    return switch (request.getJobCase()) {
      case STATE -> state(request.getState());
      case PAIR -> pair(request.getPair(), reply);
      case PROFILE -> profile(request.getProfile(), reply);
      case TRIPLET -> triplet(request.getTriplet(), reply);
      case CELL -> cell(request.getCell());
      case MEAN_DENSITY -> meanDensity(request.getMeanDensity(), reply);
      default -> throw new InputException("job", "the request has no job that this server knows");
    };
  }

  private static Result.Builder state(StateJob job) {
    Suspension suspension = Suspensions.read(job.getSuspension());
    var energy = new VolumeEnergy(suspension);
    return Suspensions.describe(suspension, List.of())
        .setVolumeEnergy(
            org.macroion.v1.VolumeEnergy.newBuilder()
                .setLinearKt(energy.linear())
                .setCorrectionKt(energy.correction())
                .setPlasmaKt(energy.plasma()));
  }

  private Result.Builder pair(PairJob job, Reply reply) {
    Suspension suspension = Suspensions.read(job.getSuspension());
    int count = checkedCount(job.getRNmCount(), "r_nm", "distances");
    if (job.getCompare() && count > mostValues / 2) {
      throw new InputException(
          "r_nm",
          "a comparison takes at most %s distances, not %s".formatted(mostValues / 2, count));
    }
    var potential = new PairPotential(suspension);
    var pair = PairResult.newBuilder();
    double[] r = array(job.getRNmList());
    // The cheap term comes first, so that a bad distance is refused before the costly ones.
    double[] linear = Arrays.stream(r).map(potential::linear).toArray();
    double[] correction = new double[count];
    forEachValue(
        count,
        "pair potential",
        reply,
        i -> {
          correction[i] = potential.correction(r[i]);
          pair.addLinearKt(linear[i])
              .addCorrectionKt(correction[i])
              .addTotalKt(linear[i] + correction[i])
              .addForceKtPerNm(potential.force(r[i]));
        });
    if (job.getFit()) {
      YukawaFit fit = YukawaFit.of(suspension, r, array(pair.getTotalKtList()));
      pair.getFitBuilder()
          .setValence(fit.valence())
          .setKappaPerNm(fit.kappa())
          .setResidual(fit.residual());
    }
    if (job.getCompare()) {
      pair.setComparison(comparison(suspension, r, reply));
    }
    return Suspensions.describe(suspension, Validity.ofPair(r, linear, correction)).setPair(pair);
  }

  private static PairComparison.Builder comparison(Suspension suspension, double[] r, Reply reply) {
    var published = new PairPotential(suspension.withExpansion(Expansion.PUBLISHED));
    var consistent = new PairPotential(suspension.withExpansion(Expansion.CONSISTENT));
    var cell = new CellModel(suspension, false);
    var comparison =
        PairComparison.newBuilder()
            .setEffectiveValence(cell.effectiveValence())
            .setEffectiveKappaPerNm(cell.effectiveKappa());
    forEachValue(
        r.length,
        "comparison",
        reply,
        i ->
            comparison
                .addDlvoKt(published.linear(r[i]))
                .addPublishedKt(published.total(r[i]))
                .addConsistentKt(consistent.total(r[i]))
                .addRenormalisedKt(cell.renormalisedPair(r[i])));
    return comparison;
  }

  private Result.Builder cell(CellJob job) {
    Suspension suspension = Suspensions.read(job.getSuspension());
    var model = new CellModel(suspension, job.getReservoir());
    var cell =
        CellResult.newBuilder()
            .setEffectiveValence(model.effectiveValence())
            .setEffectiveKappaPerNm(model.effectiveKappa())
            .setOsmoticPressureKtPerNm3(model.osmoticPressure())
            .setCellRadiusNm(model.cellRadius())
            .setSystemSaltMolar(model.systemSaltMolar())
            .setReservoirSaltMolar(model.reservoirSaltMolar());
    for (double r : cellDistances(job, suspension.radius(), model.cellRadius())) {
      cell.addRNm(r)
          .addPotentialKtPerE(model.potential(r))
          .addCounterionsPerNm3(model.counterionDensity(r))
          .addCoionsPerNm3(model.coionDensity(r));
    }
    // The other warnings concern the expansion, which the cell model does not make.
    List<Warning> warnings =
        Validity.of(suspension).stream().filter(w -> w.code().equals("strong_coupling")).toList();
    return Suspensions.describeWithOnly(suspension, warnings).setCell(cell);
  }

  private double[] cellDistances(CellJob job, double inner, double outer) {
    if (job.getRNmCount() > 0) {
      checkedCount(job.getRNmCount(), "r_nm", "distances");
      return array(job.getRNmList());
    }
    return IntStream.rangeClosed(0, CELL_INTERVALS)
        .mapToDouble(
            i -> i == CELL_INTERVALS ? outer : inner + (outer - inner) * i / CELL_INTERVALS)
        .toArray();
  }

  private Result.Builder meanDensity(MeanDensityJob job, Reply reply) {
    Suspension suspension = Suspensions.read(job.getSuspension());
    int count = checkedCount(job.getRNmCount(), "r_nm", "distances");
    checkedCount(job.getGCount(), "g", "values of g(r)");
    var density = new MeanDensity(suspension, array(job.getGRNmList()), array(job.getGList()));
    var result = MeanDensityResult.newBuilder();
    forEachValue(
        count, "mean density", reply, i -> result.addDensityPerNm3(density.at(job.getRNm(i))));
    return Suspensions.describe(suspension, List.of()).setMeanDensity(result);
  }

  private static double[] array(List<Double> values) {
    return values.stream().mapToDouble(x -> x).toArray();
  }

  private Result.Builder profile(ProfileJob job, Reply reply) {
    Suspension suspension = Suspensions.read(job.getSuspension());
    int count = checkedCount(job.getRNmCount(), "r_nm", "distances");
    var density = new DensityProfile(suspension);
    var profile = ProfileResult.newBuilder();
    job.getRNmList().forEach(r -> profile.addLinearPerNm3(density.linear(r)));
    forEachValue(
        count, "density profile", reply, i -> profile.addTotalPerNm3(density.total(job.getRNm(i))));
    double lowest = Collections.min(profile.getTotalPerNm3List());
    return Suspensions.describe(suspension, Validity.ofDensity(lowest)).setProfile(profile);
  }

  private Result.Builder triplet(TripletJob job, Reply reply) {
    Suspension suspension = Suspensions.read(job.getSuspension());
    if (job.getSidesNmCount() % 3 != 0) {
      throw new InputException(
          "sides_nm", "each triangle needs three sides, but there are " + job.getSidesNmCount());
    }
    int count = checkedCount(job.getSidesNmCount() / 3, "sides_nm", "triangles");
    var potential = new TripletPotential(suspension);
    for (int at = 0; at < 3 * count; at += 3) {
      potential.require(job.getSidesNm(at), job.getSidesNm(at + 1), job.getSidesNm(at + 2));
    }
    var triplet = TripletResult.newBuilder();
    forEachValue(
        count,
        "triplet potential",
        reply,
        i ->
            triplet.addEnergyKt(
                potential.energy(
                    job.getSidesNm(3 * i), job.getSidesNm(3 * i + 1), job.getSidesNm(3 * i + 2))));
    return Suspensions.describe(suspension, List.of()).setTriplet(triplet);
  }

  private int checkedCount(int count, String field, String things) {
    if (count < 1 || count > mostValues) {
      throw new InputException(
          field, "a job takes from 1 to %s %s, not %s".formatted(mostValues, things, count));
    }
    return count;
  }

  private static void forEachValue(int count, String stage, Reply reply, IntConsumer compute) {
    for (int i = 0; i < count; i++) {
      if (i > 0) {
        reply.check();
        reply.progressIfDue(stage, (double) i / count);
      }
      compute.accept(i);
    }
  }
}
