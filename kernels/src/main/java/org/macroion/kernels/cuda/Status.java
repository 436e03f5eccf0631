package org.macroion.kernels.cuda;

import jcuda.driver.CUresult;
import jcuda.jcufft.cufftResult;
import jcuda.nvrtc.nvrtcResult;
import org.macroion.kernels.DeviceException;

/** Turns the status of a call into an exception that names the call. */
final class Status {
  private Status() {}

  static void driver(String call, int status) {
    if (status != CUresult.CUDA_SUCCESS) {
      throw new DeviceException(
          call + " failed with " + CUresult.stringFor(status),
          status == CUresult.CUDA_ERROR_OUT_OF_MEMORY);
    }
  }

  static void fft(String call, int status) {
    if (status != cufftResult.CUFFT_SUCCESS) {
      throw new DeviceException(
          call + " failed with " + cufftResult.stringFor(status),
          status == cufftResult.CUFFT_ALLOC_FAILED);
    }
  }

  static void compiler(String call, int status) {
    if (status != nvrtcResult.NVRTC_SUCCESS) {
      throw new DeviceException(call + " failed with " + nvrtcResult.stringFor(status), false);
    }
  }
}
