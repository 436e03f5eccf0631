// The names of the status codes.
#include "status.h"

namespace fake {

extern "C" int cuGetErrorName(int status, const char** text) {
  *text = status == SUCCESS ? "CUDA_SUCCESS" : nullptr;
#define X(name, code) \
  if (status == code) *text = "CUDA_ERROR_" #name;
  FAKE_GPU_ERRORS(X)
#undef X
  return *text ? SUCCESS : INVALID_VALUE;
}

extern "C" int cuGetErrorString(int status, const char** text) {
  return cuGetErrorName(status, text);
}

}  // namespace fake
