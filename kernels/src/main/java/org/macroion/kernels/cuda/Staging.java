package org.macroion.kernels.cuda;

import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import jcuda.Pointer;
import jcuda.driver.JCudaDriver;

/** The pinned buffer through which all copies go. Only the device's owner thread may use it. */
final class Staging {
  private static final int LENGTH = 1 << 19;

  private final Pointer pinned = new Pointer();
  private final DoubleBuffer buffer;

  Staging() {
    long bytes = (long) LENGTH * Double.BYTES;
    Status.driver("cuMemAllocHost", JCudaDriver.cuMemAllocHost(pinned, bytes));
    buffer = pinned.getByteBuffer(0, bytes).order(ByteOrder.nativeOrder()).asDoubleBuffer();
  }

  /** Copies what remains of the values to the block from the given index on, and advances them. */
  void upload(DoubleBuffer values, Memory.Block block, long first) {
    for (long at = first; values.hasRemaining(); at += LENGTH) {
      int count = Math.min(LENGTH, values.remaining());
      buffer.put(0, values, values.position(), count);
      Status.driver(
          "cuMemcpyHtoD",
          JCudaDriver.cuMemcpyHtoD(block.at(at), pinned, (long) count * Double.BYTES));
      values.position(values.position() + count);
    }
  }

  /** Fills what remains of the values from the given index of the block on. */
  void download(Memory.Block block, long first, DoubleBuffer values) {
    for (long at = first; values.hasRemaining(); at += LENGTH) {
      int count = Math.min(LENGTH, values.remaining());
      Status.driver(
          "cuMemcpyDtoH",
          JCudaDriver.cuMemcpyDtoH(pinned, block.at(at), (long) count * Double.BYTES));
      values.put(buffer.slice(0, count));
    }
  }

  void free() {
    Status.driver("cuMemFreeHost", JCudaDriver.cuMemFreeHost(pinned));
  }
}
