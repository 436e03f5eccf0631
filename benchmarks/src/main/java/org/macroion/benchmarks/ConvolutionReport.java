package org.macroion.benchmarks;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.CommandLineOptionException;
import org.openjdk.jmh.runner.options.CommandLineOptions;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.util.Statistics;

/** Runs {@link ConvolutionBenchmark}, and prints each back end's time beside its peer's. */
public final class ConvolutionReport {
  private ConvolutionReport() {}

  /** Takes JMH's options. */
  public static void main(String[] args) throws CommandLineOptionException, RunnerException {
    Options options =
        new OptionsBuilder()
            .parent(new CommandLineOptions(args))
            .include(ConvolutionBenchmark.class.getName())
            .shouldFailOnError(true)
            .build();
    Map<Integer, Map<String, Statistics>> times = new TreeMap<>();
    for (RunResult run : new Runner(options).run()) {
      times
          .computeIfAbsent(Integer.valueOf(run.getParams().getParam("size")), n -> new HashMap<>())
          .put(run.getParams().getParam("transform"), run.getPrimaryResult().getStatistics());
    }
    System.out.println("\nMilliseconds as median (fastest), and the ratio of each:\n");
    System.out.println("| n | back end | time | peer | time | ratio |\n|---|---|---|---|---|---|");
    times.forEach((size, row) -> print(size, row, "simd", "FFTW"));
    times.forEach((size, row) -> print(size, row, "jtransforms", "DoubleFFT_3D"));
  }

  private static void print(int size, Map<String, Statistics> times, String ours, String peer) {
    Statistics a = times.get(ours);
    Statistics b = times.get(peer);
    if (a != null && b != null) {
      System.out.printf(
          Locale.ROOT,
          "| %d | %s | %.1f (%.1f) | %s | %.1f (%.1f) | %.2f (%.2f) |%n",
          size,
          ours,
          a.getPercentile(50),
          a.getMin(),
          peer,
          b.getPercentile(50),
          b.getMin(),
          a.getPercentile(50) / b.getPercentile(50),
          a.getMin() / b.getMin());
    }
  }
}
