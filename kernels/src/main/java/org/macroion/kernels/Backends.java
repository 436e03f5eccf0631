package org.macroion.kernels;

import java.util.List;
import org.macroion.kernels.cpu.CpuBackend;
import org.macroion.kernels.cuda.CudaBackend;
import org.macroion.kernels.cuda.Gpu;
import org.macroion.kernels.jtransforms.JTransformsEngine;
import org.macroion.kernels.simd.VectorLoader;

/** Finds and opens back ends by name. The caller closes what it opens. */
public final class Backends {
  /** Every known name, the most preferred first. */
  public static final List<String> NAMES = List.of("cuda", "simd", "jtransforms");

  /**
   * Whether a back end can run here.
   *
   * @param detail what it runs on, or else why it is missing and how to get it
   */
  public record Availability(String name, boolean available, String detail) {}

  /**
   * The back end that was picked.
   *
   * @param reason why a faster one was passed over, or empty
   */
  public record Choice(Backend backend, String reason) {}

  private Backends() {}

  /**
   * Opens the named back end on all cores.
   *
   * @throws BackendUnavailableException if it cannot run here
   * @throws IllegalArgumentException if the name is unknown
   */
  public static Backend open(String name) {
    return open(name, Runtime.getRuntime().availableProcessors());
  }

  /** As {@link #open(String)}, with the given number of threads for a CPU back end. */
  public static Backend open(String name, int threads) {
    return switch (name) {
      case "cuda" -> open(name, List.of());
      case "simd" -> new CpuBackend(name, VectorLoader.engine(), threads);
      case "jtransforms" -> new CpuBackend(name, new JTransformsEngine(), threads);
      default ->
          throw new IllegalArgumentException(
              "unknown back end '" + name + "'; choose one of " + String.join(", ", NAMES));
    };
  }

  /** As {@link #open(String)}, on the GPUs with the given indices, or on all if there are none. */
  public static Backend open(String name, List<Integer> devices) {
    return name.equals("cuda") ? CudaBackend.open(Gpu.select(Gpu.all(), devices)) : open(name);
  }

  public static List<Availability> list() {
    return NAMES.stream().map(Backends::probe).toList();
  }

  /** Opens the fastest back end that can run here. */
  public static Choice best() {
    return best(List.of());
  }

  /**
   * As {@link #best()}, on the GPUs with the given indices, or on all if there are none. They are
   * taken only if each of them agrees with the CPU on a small job.
   *
   * @throws BackendUnavailableException if there are GPUs, but none with one of the indices
   */
  public static Choice best(List<Integer> devices) {
    List<Gpu> present;
    try {
      present = Gpu.all();
    } catch (BackendUnavailableException e) {
      return insteadOfCuda(e);
    }
    List<Gpu> chosen = Gpu.select(present, devices);
    try (Backend reference = open("jtransforms", 1)) {
      return new Choice(CudaBackend.openChecked(chosen, reference), "");
    } catch (BackendUnavailableException e) {
      return insteadOfCuda(e);
    }
  }

  private static Choice insteadOfCuda(BackendUnavailableException cause) {
    Choice cpu = bestCpu();
    String start = cpu.reason().isEmpty() ? "using simd, since " : cpu.reason() + "; and ";
    return new Choice(cpu.backend(), start + cause.getMessage());
  }

  /** Opens the fastest back end that needs no GPU. */
  public static Choice bestCpu() {
    try {
      return new Choice(open("simd"), "");
    } catch (BackendUnavailableException e) {
      return new Choice(open("jtransforms"), "using jtransforms, since " + e.getMessage());
    }
  }

  private static Availability probe(String name) {
    try (Backend backend = open(name)) {
      return new Availability(name, true, backend.description());
    } catch (BackendUnavailableException e) {
      return new Availability(name, false, String.valueOf(e.getMessage()));
    }
  }
}
