package org.macroion.theory.grid;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.LongConsumer;
import org.macroion.kernels.Backend;
import org.macroion.kernels.Cancellation;
import org.macroion.kernels.Workspace;
import org.macroion.theory.InputException;
import org.macroion.theory.OutOfReachException;
import org.macroion.theory.PairPotential;
import org.macroion.theory.Suspension;
import org.macroion.theory.Validity;
import org.macroion.theory.VolumeEnergy;
import org.macroion.theory.Warning;
import org.macroion.theory.math.YukawaSum;

/**
 * The energy of one configuration and the forces on its macroions. The tolerance bounds each term
 * relative to itself, and each force component relative to the forces' root mean square.
 */
public final class EnergyJob {
  /** Hears of each stage, and the fraction of the job that is done. */
  @FunctionalInterface
  public interface Listener {
    void progress(String stage, double fraction);
  }

  /** The share of the forces' error that each pair term may have. They are cheap to refine. */
  private static final double PAIR_SHARE = 0.02;

  /** The triplets' share, which leaves room for forces that are weaker than was guessed. */
  private static final double TRIPLET_SHARE = 0.78;

  /** Positions, cell lists, and the forces of each term and resolution. */
  private static final int BYTES_PER_MACROION = 400;

  /** The cost of one working node, in triangles looked at, and the most worth waiting for. */
  private static final double NODE_COST = 0.3;

  private static final double MOST_TRIANGLES = 3e9;
  private static final int MOST_ATTEMPTS = 6;

  private final Problem problem;
  private final boolean withForces;
  private final double tolerance;
  private final PairPotential potential;
  private final NearestPairs nearest;
  private final Optional<DirectTripletEnergy> direct;
  private final long memoryBytes;

  /**
   * Plans a job.
   *
   * @throws InputException for a bad value or overlapping cores
   * @throws OutOfReachException if the job does not fit in the memory limit
   */
  public EnergyJob(
      Suspension suspension,
      Configuration configuration,
      boolean forces,
      double tolerance,
      boolean allowOverlap,
      long memoryLimit) {
    Tolerance.require(tolerance);
    long listBytes = (long) BYTES_PER_MACROION * configuration.count();
    if (listBytes > memoryLimit) {
      throw new OutOfReachException(
          "there is memory for " + memoryLimit / BYTES_PER_MACROION + " macroions at most");
    }
    problem =
        Problem.of(suspension, configuration, allowOverlap, memoryLimit - listBytes)
            .oneLevelAtATime();
    problem.packing().requireApart(PairSum.DEEPEST_OVERLAP);
    withForces = forces;
    this.tolerance = tolerance;
    potential = new PairPotential(suspension);
    nearest = NearestPairs.of(problem);
    double forceError = forceError(nearest.force());
    double cutoff = pairSum(potential.linearTail(), nearest.linear(), forceError).cutoff();
    Optional<DirectTripletEnergy> cheaper = Optional.empty();
    if (suspension.cubicStrength() > 0) {
      try {
        double onGrid =
            new TripletEnergy(problem).plannedResolution(tolerance, TRIPLET_SHARE * forceError)
                / problem.radius();
        double budget = NODE_COST * problem.workingShape(onGrid).nodes() - 1e7;
        cheaper = DirectTripletEnergy.within(budget, problem, tolerance);
        cutoff = cheaper.isPresent() ? cutoff : Math.max(cutoff, onGrid);
      } catch (Shortfall shortfall) {
        cheaper = Optional.of(lastResort(shortfall));
      }
    }
    direct = cheaper;
    memoryBytes = Math.min(memoryLimit, listBytes + (long) problem.bytes(cutoff));
  }

  /** The memory that the job expects to take. Refinement may take more, up to the limit. */
  public long memoryBytes() {
    return memoryBytes;
  }

  /**
   * Names who is told the job's total memory before each refinement, and may wait or throw. The
   * results do not depend on how long it waits.
   */
  public void beforeGrowing(LongConsumer reserve) {
    long listBytes = (long) BYTES_PER_MACROION * problem.configuration().count();
    problem.growth().listener = bytes -> reserve.accept(listBytes + (long) bytes);
  }

  public Energy run(Backend backend, Cancellation cancellation, Listener listener) {
    try (Workspace work = backend.open(problem.cell(), cancellation)) {
      return converge(work, cancellation, listener);
    } catch (Shortfall shortfall) {
      throw explain(shortfall);
    }
  }

  /** The forces' tolerance is relative to a size that is known only afterwards, hence the loop. */
  private Energy converge(Workspace work, Cancellation cancellation, Listener listener) {
    double scale = nearest.force();
    for (int tries = 1; ; tries++) {
      listener.progress("pairs", 0);
      double error = forceError(scale);
      EnergyTerm linear =
          pairs(potential.linearTail(), nearest.linear(), error, work, cancellation);
      EnergyTerm correction = EnergyTerm.ZERO;
      EnergyTerm triplet = EnergyTerm.ZERO;
      if (problem.suspension().cubicStrength() > 0) {
        YukawaSum tail = potential.correctionTail();
        correction = pairs(tail, nearest.correction(), error, work, cancellation);
        listener.progress("triplets", 0.2);
        triplet = triplets(TRIPLET_SHARE * error, work, cancellation);
      }
      List<EnergyTerm> terms = List.of(linear, correction, triplet);
      double[] forces = totalForces(terms);
      double size = Math.max(NearestPairs.rootMeanSquare(forces), nearest.neighbourForce());
      double forceBound = terms.stream().mapToDouble(EnergyTerm::forceError).sum();
      double estimate = withForces ? Tolerance.relative(forceBound, size) : 0;
      if (estimate <= tolerance) {
        return result(terms, forces, estimate);
      }
      if (tries == MOST_ATTEMPTS) {
        throw new Shortfall(estimate / tolerance, 0);
      }
      scale = Math.min(0.7 * scale, size);
    }
  }

  private double forceError(double scale) {
    return withForces
        ? Math.max(Tolerance.NEGLIGIBLE, tolerance * scale)
        : Double.POSITIVE_INFINITY;
  }

  private PairSum pairSum(YukawaSum function, double size, double forceError) {
    return new PairSum(problem, function, tolerance * size / 2, PAIR_SHARE * forceError);
  }

  private EnergyTerm pairs(
      YukawaSum function, double guess, double forceError, Workspace work, Cancellation cancel) {
    double size = guess;
    for (int tries = 1; ; tries++) {
      PairSum sum = pairSum(function, size, forceError);
      problem.claim(sum.cutoff());
      EnergyTerm term = sum.compute(work, cancel);
      if (term.relativeError() <= tolerance) {
        return term;
      }
      if (tries == MOST_ATTEMPTS) {
        throw new Shortfall(term.relativeError() / tolerance, 0);
      }
      size = Math.max(1e-3 * size, Math.min(size, Math.abs(term.value())) / 3);
    }
  }

  private EnergyTerm triplets(double forceError, Workspace work, Cancellation cancellation) {
    if (direct.isPresent()) {
      return direct.get().compute(tolerance, forceError, cancellation);
    }
    try {
      return new TripletEnergy(problem).compute(work, tolerance, forceError);
    } catch (Shortfall shortfall) {
      return lastResort(shortfall).compute(tolerance, forceError, cancellation);
    }
  }

  private DirectTripletEnergy lastResort(Shortfall shortfall) {
    return DirectTripletEnergy.within(MOST_TRIANGLES, problem, tolerance)
        .orElseThrow(() -> explain(shortfall));
  }

  private OutOfReachException explain(Shortfall shortfall) {
    return shortfall.explain(withForces ? "energy and forces" : "the energy", tolerance, problem);
  }

  /** The true forces sum to zero. The grid's sum to a small error, which is taken out. */
  private double[] totalForces(List<EnergyTerm> terms) {
    int count = problem.configuration().count();
    double[] total = new double[withForces ? 3 * count : 0];
    double[] net = new double[3];
    for (EnergyTerm term : terms) {
      double[] forces = term.forces();
      for (int i = 0; i < forces.length; i++) {
        total[i] += forces[i];
        net[i % 3] += forces[i];
      }
    }
    for (int i = 0; i < total.length; i++) {
      total[i] -= net[i % 3] / count;
    }
    return total;
  }

  private Energy result(List<EnergyTerm> terms, double[] forces, double forceEstimate) {
    double linear = terms.get(0).value();
    double correction = terms.get(1).value();
    List<Warning> warnings = new ArrayList<>(problem.packing().warnings());
    warnings.addAll(Validity.ofCorrection("the pair energy", linear, correction));
    VolumeEnergy volume = new VolumeEnergy(problem.suspension());
    int count = problem.configuration().count();
    return new Energy(
        linear,
        correction,
        terms.get(2).value(),
        count * volume.linear(),
        count * volume.correction(),
        count * volume.plasma(),
        forces,
        terms.stream().mapToDouble(EnergyTerm::relativeError).reduce(forceEstimate, Math::max),
        problem.workingShape(terms.stream().mapToDouble(EnergyTerm::cutoff).max().orElse(0)),
        warnings);
  }
}
