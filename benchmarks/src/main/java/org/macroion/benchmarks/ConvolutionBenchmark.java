package org.macroion.benchmarks;

import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** A real 3D convolution in float64 on all cores: forward, multiply, inverse. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.SampleTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
@Fork(
    value = 1,
    jvmArgsPrepend = {
      "--add-modules=jdk.incubator.vector",
      "-XX:+UseSerialGC",
      "-XX:+IgnoreUnrecognizedVMOptions",
      "-XX:+UseTransparentHugePages",
      // DoubleFFT_3D leaves threads behind, for which JMH would wait half a minute.
      "-Djmh.shutdownTimeout=1"
    })
@SuppressWarnings("NullAway.Init")
public class ConvolutionBenchmark {
  @Param({"128", "192", "256"})
  public int size;

  @Param({"simd", "FFTW", "jtransforms", "DoubleFFT_3D"})
  public String transform;

  private Convolver convolver;

  @Setup
  public void open() {
    Problem problem = new Problem(size, Runtime.getRuntime().availableProcessors());
    convolver = Convolver.open(transform, problem);
    problem.verify(convolver);
    convolver.load(new SplittableRandom(1).doubles((long) size * size * size).toArray());
  }

  @Benchmark
  public void convolve() {
    convolver.convolve();
  }

  @TearDown
  public void close() {
    convolver.close();
  }
}
