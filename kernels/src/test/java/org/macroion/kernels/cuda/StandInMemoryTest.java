package org.macroion.kernels.cuda;

import static jcuda.driver.CUresult.CUDA_ERROR_INVALID_CONTEXT;
import static jcuda.driver.CUresult.CUDA_ERROR_INVALID_HANDLE;
import static jcuda.driver.CUresult.CUDA_ERROR_INVALID_VALUE;
import static jcuda.driver.CUresult.CUDA_ERROR_OUT_OF_MEMORY;
import static jcuda.driver.JCudaDriver.cuCtxSetCurrent;
import static jcuda.driver.JCudaDriver.cuCtxSynchronize;
import static jcuda.driver.JCudaDriver.cuMemAlloc;
import static jcuda.driver.JCudaDriver.cuMemAllocHost;
import static jcuda.driver.JCudaDriver.cuMemFree;
import static jcuda.driver.JCudaDriver.cuMemFreeHost;
import static jcuda.driver.JCudaDriver.cuMemcpyDtoH;
import static jcuda.driver.JCudaDriver.cuMemcpyDtoHAsync;
import static jcuda.driver.JCudaDriver.cuMemcpyHtoD;
import static jcuda.driver.JCudaDriver.cuMemsetD8;
import static jcuda.driver.JCudaDriver.cuStreamCreate;
import static jcuda.driver.JCudaDriver.cuStreamSynchronize;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import jcuda.Pointer;
import jcuda.driver.CUcontext;
import jcuda.driver.CUdeviceptr;
import jcuda.driver.CUfunction;
import jcuda.driver.CUstream;
import org.junit.jupiter.api.Test;
import org.macroion.fakegpu.FakeGpu;

/** The stand-in catches misuse of memory and contexts, and counts what it is asked to. */
class StandInMemoryTest extends StandInFixture {
  private final Pointer host = Pointer.to(new double[8]);

  @Test
  void newMemoryIsPoisoned() {
    assertPoisoned(download(allocate(1000), 1000));
  }

  @Test
  void copiesAndFillsStayInBounds() {
    CUdeviceptr data = allocate(4);
    ok(cuMemcpyHtoD(data.withByteOffset(8), host, 24));
    assertCaught(
        cuMemcpyHtoD(data.withByteOffset(8), host, 25), CUDA_ERROR_INVALID_VALUE, "out of bounds");
    assertCaught(cuMemcpyDtoH(host, data, 33), CUDA_ERROR_INVALID_VALUE, "out of bounds");
    assertCaught(cuMemsetD8(data, (byte) 0, 33), CUDA_ERROR_INVALID_VALUE, "out of bounds");
  }

  @Test
  void freedMemoryIsGone() {
    CUdeviceptr data = allocate(4);
    CUdeviceptr stale = data.withByteOffset(0);
    ok(cuMemFree(data));
    allocate(4);
    assertCaught(cuMemcpyDtoH(host, stale, 8), CUDA_ERROR_INVALID_VALUE, "not live");
    assertCaught(write(stale, 0), CUDA_ERROR_INVALID_VALUE, "not live");
    assertCaught(cuMemFree(stale), CUDA_ERROR_INVALID_VALUE, "not a live");
  }

  @Test
  void aContextMustBeCurrent() {
    ok(cuCtxSetCurrent(new CUcontext()));
    assertCaught(cuMemAlloc(new CUdeviceptr(), 8), CUDA_ERROR_INVALID_CONTEXT, "no context");
  }

  @Test
  void aContextIsCurrentOnOneThreadOnly() throws InterruptedException {
    int[] status = {0};
    Thread other = new Thread(() -> status[0] = cuCtxSynchronize());
    other.start();
    other.join();
    assertCaught(status[0], CUDA_ERROR_INVALID_CONTEXT, "no context");
  }

  @Test
  void memoryAndFunctionsBelongToTheirContext() {
    CUdeviceptr data = allocate(4);
    CUfunction function = probe("probe_indices");
    useDevice(1);
    assertCaught(cuMemcpyDtoH(host, data, 8), CUDA_ERROR_INVALID_CONTEXT, "another context");
    assertCaught(write(data, 0), CUDA_ERROR_INVALID_CONTEXT, "another context");
    assertCaught(cuMemFree(data), CUDA_ERROR_INVALID_CONTEXT, "another context");
    assertCaught(
        launch(function, Pointer.to(allocate(1))), CUDA_ERROR_INVALID_HANDLE, "another context");
  }

  @Test
  void anAsynchronousCopyNeedsPinnedMemoryAndAWait() {
    CUdeviceptr data = upload(5);
    CUstream stream = new CUstream();
    ok(cuStreamCreate(stream, 0));
    Pointer unpinned = Pointer.to(ByteBuffer.allocateDirect(8));
    assertCaught(cuMemcpyDtoHAsync(unpinned, data, 8, stream), CUDA_ERROR_INVALID_VALUE, "pinned");

    Pointer pinned = new Pointer();
    ok(cuMemAllocHost(pinned, 8));
    assertThat(FakeGpu.livePinnedBytes()).isEqualTo(8);
    ByteBuffer view = pinned.getByteBuffer(0, 8).order(ByteOrder.nativeOrder());
    ok(write(data, 0));
    ok(cuMemcpyDtoHAsync(pinned, data, 8, stream));
    assertPoisoned(view.getDouble(0));
    ok(cuStreamSynchronize(stream));
    assertThat(view.getDouble(0)).isEqualTo(7);
    ok(cuMemFreeHost(pinned));
    assertThat(FakeGpu.livePinnedBytes()).isZero();
  }

  @Test
  void countsTrafficAndLiveMemory() {
    CUdeviceptr three = upload(1, 2, 3);
    download(upload(4, 5), 1);
    assertThat(download(three, 2)).containsExactly(1, 2);
    ok(cuMemFree(three));
    assertThat(List.of(FakeGpu.bytesUp(), FakeGpu.largestCopyUp())).containsExactly(40L, 24L);
    assertThat(List.of(FakeGpu.bytesDown(), FakeGpu.largestCopyDown())).containsExactly(24L, 16L);
    assertThat(List.of(FakeGpu.liveDeviceBytes(), FakeGpu.peakDeviceBytes()))
        .containsExactly(16L, 40L);
  }

  @Test
  void eachDeviceRunsOutOfMemoryOnItsOwn() {
    FakeGpu.setMemoryLimit(80);
    allocate(10);
    assertThat(cuMemAlloc(new CUdeviceptr(), 1)).isEqualTo(CUDA_ERROR_OUT_OF_MEMORY);
    useDevice(1);
    allocate(10);
    assertThat(FakeGpu.violations()).isZero();
  }
}
