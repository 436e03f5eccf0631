package org.macroion.kernels;

class JTransformsBackendTest extends BackendContract {
  @Override
  Backend openBackend() {
    return Backends.open("jtransforms", 3);
  }
}
