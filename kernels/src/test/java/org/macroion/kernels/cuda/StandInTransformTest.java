package org.macroion.kernels.cuda;

import static jcuda.driver.CUresult.CUDA_ERROR_ASSERT;
import static jcuda.driver.JCudaDriver.cuCtxSynchronize;
import static jcuda.jcufft.JCufft.cufftCreate;
import static jcuda.jcufft.JCufft.cufftDestroy;
import static jcuda.jcufft.JCufft.cufftExecD2Z;
import static jcuda.jcufft.JCufft.cufftExecZ2D;
import static jcuda.jcufft.JCufft.cufftMakePlan3d;
import static jcuda.jcufft.JCufft.cufftSetAutoAllocation;
import static jcuda.jcufft.JCufft.cufftSetWorkArea;
import static jcuda.jcufft.cufftResult.CUFFT_INVALID_PLAN;
import static jcuda.jcufft.cufftResult.CUFFT_INVALID_VALUE;
import static jcuda.jcufft.cufftType.CUFFT_D2Z;
import static jcuda.jcufft.cufftType.CUFFT_Z2D;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import jcuda.driver.CUdeviceptr;
import jcuda.jcufft.cufftHandle;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.macroion.fakegpu.FakeGpu;

/**
 * The stand-in's cuFFT has the documented layout and sign, and catches what cuFFT leaves undefined.
 */
class StandInTransformTest extends StandInFixture {
  // The shape is 2 × 3 × 4, so a row has 3 modes.
  private static final int NODES = 2 * 3 * 4;
  private static final int SPECTRUM_DOUBLES = 2 * 3 * 3 * 2;

  private static cufftHandle plan(int type, boolean withWorkArea) {
    cufftHandle plan = new cufftHandle();
    ok(cufftCreate(plan));
    ok(cufftSetAutoAllocation(plan, withWorkArea ? 1 : 0));
    ok(cufftMakePlan3d(plan, 2, 3, 4, type, new long[1]));
    return plan;
  }

  private static CUdeviceptr spectrumWithOneAt(int index) {
    double[] spectrum = new double[SPECTRUM_DOUBLES];
    spectrum[index] = 1;
    return upload(spectrum);
  }

  @Test
  void aPointTransformsToAPlaneWave() {
    double[] point = new double[NODES];
    point[(3 + 1) * 4 + 1] = 1;
    CUdeviceptr spectrum = allocate(SPECTRUM_DOUBLES);
    ok(cufftExecD2Z(plan(CUFFT_D2Z, true), upload(point), spectrum));
    double[] modes = download(spectrum, SPECTRUM_DOUBLES);
    for (int i = 0; i < modes.length / 2; i++) {
      int x = i / 9;
      int y = i / 3 % 3;
      double phase = -2 * Math.PI * (x / 2.0 + y / 3.0 + (i % 3) / 4.0);
      assertThat(modes[2 * i]).isCloseTo(Math.cos(phase), within(1e-14));
      assertThat(modes[2 * i + 1]).isCloseTo(Math.sin(phase), within(1e-14));
    }
  }

  @ParameterizedTest
  @CsvSource({"false, 1", "true, 1.01"})
  void theInverseDestroysItsInput(boolean corrupt, double expected) {
    FakeGpu.corruptResults(corrupt);
    CUdeviceptr spectrum = spectrumWithOneAt(0);
    CUdeviceptr real = allocate(NODES);
    ok(cufftExecZ2D(plan(CUFFT_Z2D, true), spectrum, real));
    assertThat(download(real, NODES)).containsOnly(expected);
    assertPoisoned(download(spectrum, SPECTRUM_DOUBLES));
  }

  @Test
  void inPlaceRowsArePaddedWithPoison() {
    CUdeviceptr data = spectrumWithOneAt(0);
    ok(cufftExecZ2D(plan(CUFFT_Z2D, true), data, data));
    assertThat(Arrays.toString(download(data, 7))).isEqualTo("[1.0, 1.0, 1.0, 1.0, NaN, NaN, 1.0]");
  }

  /** An imaginary mean, an imaginary Nyquist mode, and a lone mode in either of their planes. */
  @ParameterizedTest
  @ValueSource(ints = {1, 5, 6, 10})
  void inputMustBeHermitian(int index) {
    ok(cufftExecZ2D(plan(CUFFT_Z2D, true), spectrumWithOneAt(index), allocate(NODES)));
    assertCaught(cuCtxSynchronize(), CUDA_ERROR_ASSERT, "not Hermitian");
  }

  @Test
  void buffersMustFitThePlan() {
    cufftHandle plan = plan(CUFFT_D2Z, false);
    CUdeviceptr real = allocate(NODES);
    CUdeviceptr spectrum = allocate(SPECTRUM_DOUBLES);
    assertCaught(cufftExecD2Z(plan, real, spectrum), CUFFT_INVALID_VALUE, "work area");
    ok(cufftSetWorkArea(plan, spectrum));
    assertCaught(cufftExecD2Z(plan, real, spectrum), CUFFT_INVALID_VALUE, "overlap");
    ok(cufftSetWorkArea(plan, allocate(SPECTRUM_DOUBLES)));
    assertCaught(cufftExecD2Z(plan, real, real), CUFFT_INVALID_VALUE, "out of bounds");
    assertCaught(cufftExecZ2D(plan, spectrum, real), CUFFT_INVALID_PLAN, "kind of transform");
    ok(cufftExecD2Z(plan, real, spectrum));
  }

  @Test
  void aPlanBelongsToItsContext() {
    cufftHandle plan = plan(CUFFT_D2Z, true);
    useDevice(1);
    assertCaught(cufftDestroy(plan), CUFFT_INVALID_PLAN, "another context");
    assertThat(FakeGpu.livePlans()).isOne();
    useDevice(0);
    ok(cufftDestroy(plan));
    assertThat(FakeGpu.livePlans()).isZero();
    assertThat(FakeGpu.liveDeviceBytes()).isZero();
  }
}
