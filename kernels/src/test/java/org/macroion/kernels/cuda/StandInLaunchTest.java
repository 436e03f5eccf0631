package org.macroion.kernels.cuda;

import static jcuda.driver.CUresult.CUDA_ERROR_CONTEXT_IS_DESTROYED;
import static jcuda.driver.CUresult.CUDA_ERROR_ILLEGAL_ADDRESS;
import static jcuda.driver.CUresult.CUDA_ERROR_INVALID_PTX;
import static jcuda.driver.CUresult.CUDA_ERROR_INVALID_VALUE;
import static jcuda.driver.CUresult.CUDA_ERROR_LAUNCH_FAILED;
import static jcuda.driver.CUresult.CUDA_ERROR_LAUNCH_OUT_OF_RESOURCES;
import static jcuda.driver.JCudaDriver.cuCtxSynchronize;
import static jcuda.driver.JCudaDriver.cuDevicePrimaryCtxRelease;
import static jcuda.driver.JCudaDriver.cuDevicePrimaryCtxReset;
import static jcuda.driver.JCudaDriver.cuDevicePrimaryCtxRetain;
import static jcuda.driver.JCudaDriver.cuLaunchKernel;
import static jcuda.driver.JCudaDriver.cuMemAlloc;
import static jcuda.driver.JCudaDriver.cuMemFree;
import static jcuda.driver.JCudaDriver.cuModuleGetFunction;
import static jcuda.driver.JCudaDriver.cuModuleLoadData;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import jcuda.Pointer;
import jcuda.driver.CUcontext;
import jcuda.driver.CUdeviceptr;
import jcuda.driver.CUfunction;
import jcuda.driver.CUmodule;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.macroion.fakegpu.FakeGpu;

/** The stand-in runs kernels with true indices, catches bad ones, and fails them on demand. */
class StandInLaunchTest extends StandInFixture {
  @Test
  void everyThreadRunsOnce() {
    int threads = (2 * 3 * 4) * (5 * 3 * 2);
    CUdeviceptr data = upload(new double[threads]);
    Pointer arguments = Pointer.to(Pointer.to(data));
    ok(cuLaunchKernel(probe("probe_indices"), 2, 3, 4, 5, 3, 2, 0, null, arguments, null));
    assertThat(download(data, threads)).containsOnly(1);
    assertThat(List.of(FakeGpu.launches(0), FakeGpu.launches(1))).containsExactly(1L, 0L);
  }

  @ParameterizedTest
  @CsvSource({"4, 4", "3, 3", "4, -1", "512, -1", "4, 1000000", "4, -1000000"})
  void aWriteOutOfBoundsSpoilsTheContext(int length, long index) {
    CUdeviceptr data = allocate(length);
    ok(write(data, length - 1));
    ok(cuCtxSynchronize());
    ok(write(data, index));
    assertCaught(cuCtxSynchronize(), CUDA_ERROR_ILLEGAL_ADDRESS, "out of bounds");
    assertThat(cuMemFree(data)).isEqualTo(CUDA_ERROR_ILLEGAL_ADDRESS);
  }

  @Test
  void aReadOutOfBoundsGivesPoisonOrAFault() {
    CUdeviceptr data = upload(1, 2, 3, 4);
    ok(launch(probe("probe_read"), Pointer.to(data), of(-1)));
    assertPoisoned(download(data, 1));
    ok(launch(probe("probe_read"), Pointer.to(data), of(4)));
    assertCaught(cuCtxSynchronize(), CUDA_ERROR_ILLEGAL_ADDRESS, "out of bounds");
  }

  @ParameterizedTest
  @CsvSource({
    "probe_read, 0, 1, 1, 1, grid",
    "probe_read, -1, 1, 1, 1, grid",
    "probe_read, 1, 65536, 1, 1, grid",
    "probe_read, 1, 1, 1025, 1, block",
    "probe_read, 1, 1, 1, 65, block",
    "probe_read, 1, 1, 64, 17, block",
    "probe_indices, 1, 1, 129, 1, block"
  })
  void launchesStayWithinLimits(
      String name, int gridX, int gridY, int blockX, int blockZ, String culprit) {
    Pointer arguments = Pointer.to(Pointer.to(allocate(1)), of(0));
    int status =
        cuLaunchKernel(probe(name), gridX, gridY, 1, blockX, 1, blockZ, 0, null, arguments, null);
    assertCaught(status, CUDA_ERROR_INVALID_VALUE, "the " + culprit);
  }

  @Test
  void argumentsMatchThePtxEntry() {
    CUfunction write = probe("probe_write");
    Pointer data = Pointer.to(allocate(1));
    int invalid = CUDA_ERROR_INVALID_VALUE;
    assertCaught(launch(write, data, of(0)), invalid, "takes 3 arguments");
    assertCaught(launch(write, data, of(0), of(1.0), of(1.0)), invalid, "takes 3 arguments");
    assertCaught(launch(write, data, Pointer.to(new int[1]), of(1.0)), invalid, "argument 1");
    assertCaught(launch(write, data, of(0), of(1)), invalid, "argument 2");
    assertCaught(launch(write, allocate(1), of(0), of(1.0)), invalid, "argument 0");
  }

  @Test
  void thePtxMatchesTheSourceAndTheDevice() {
    CUmodule module = new CUmodule();
    String newer = probePtx().replace("sm_80", "sm_90");
    assertCaught(cuModuleLoadData(module, newer), CUDA_ERROR_INVALID_PTX, "newer");
    ok(cuModuleLoadData(module, probePtx().replace(".param .f64", ".param .f32")));
    int status = cuModuleGetFunction(new CUfunction(), module, "probe_write");
    assertCaught(status, CUDA_ERROR_INVALID_VALUE, "argument 2");
  }

  @Test
  void aPlainFailureHitsOneLaunch() {
    CUdeviceptr data = upload(0, 0, 0);
    FakeGpu.failLaunch(2, false);
    ok(write(data, 0));
    assertThat(write(data, 1)).isEqualTo(CUDA_ERROR_LAUNCH_OUT_OF_RESOURCES);
    ok(write(data, 2));
    assertThat(download(data, 3)).containsExactly(7, 0, 7);
  }

  @Test
  void aStickyFailureLastsUntilAReset() {
    FakeGpu.failNextLaunch(true);
    ok(write(allocate(1), 0));
    assertThat(cuCtxSynchronize()).isEqualTo(CUDA_ERROR_LAUNCH_FAILED);
    assertThat(cuMemAlloc(new CUdeviceptr(), 8)).isEqualTo(CUDA_ERROR_LAUNCH_FAILED);
    useDevice(1);
    ok(cuCtxSynchronize());
    useDevice(0);

    ok(cuDevicePrimaryCtxReset(Gpu.handle(0)));
    assertThat(FakeGpu.liveDeviceBytes()).isZero();
    assertCaught(cuCtxSynchronize(), CUDA_ERROR_CONTEXT_IS_DESTROYED, "reset");
    ok(cuDevicePrimaryCtxRetain(new CUcontext(), Gpu.handle(0)));
    ok(cuCtxSynchronize());
    ok(cuDevicePrimaryCtxRelease(Gpu.handle(0)));
  }
}
