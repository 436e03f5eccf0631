package org.macroion.kernels;

class SimdBackendTest extends BackendContract {
  @Override
  Backend openBackend() {
    return Backends.open("simd", 3);
  }
}
