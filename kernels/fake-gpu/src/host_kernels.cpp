// The .cu sources compiled for the host, each with a loop over its blocks and threads.
#include <cstring>
#include <tuple>
#include <type_traits>

#include "cuda_language.h"

// The Makefile writes both .inc files.
namespace sources {
#include "kernels.inc"
}

namespace fake {
namespace {

template <class T>
constexpr Parameter describe() {
  if (std::is_pointer_v<T>) return {Parameter::POINTER, sizeof(T)};
  if (std::is_class_v<T>) return {Parameter::STRUCT, sizeof(T)};
  return {std::is_floating_point_v<T> ? Parameter::REAL : Parameter::INTEGER, sizeof(T)};
}

template <class T>
T decode(const std::string& bytes) {
  T value;
  memcpy(&value, bytes.data(), sizeof value);
  return value;
}

template <auto kernel, class Arguments>
void runBlock(const Arguments& arguments) {
  for (unsigned z = 0; z < blockDim.z; z++) {
    for (unsigned y = 0; y < blockDim.y; y++) {
      for (unsigned x = 0; x < blockDim.x; x++) {
        threadIdx = {x, y, z};
        std::apply(kernel, arguments);
      }
    }
  }
}

// Backwards, because a kernel that counts on the order of blocks most likely expects forwards.
template <auto kernel, class... Types>
void runGrid(Dimensions grid, Dimensions block, const std::vector<std::string>& values) {
  auto next = values.begin();
  const std::tuple<Types...> arguments{decode<Types>(*next++)...};
  gridDim = grid;
  blockDim = block;
  for (unsigned z = grid.z; z--;) {
    for (unsigned y = grid.y; y--;) {
      for (unsigned x = grid.x; x--;) {
        blockIdx = {x, y, z};
        runBlock<kernel>(arguments);
      }
    }
  }
}

template <auto kernel, class... Types>
HostKernel wrap(void (*)(Types...)) {
  return {{describe<Types>()...}, runGrid<kernel, Types...>};
}

}  // namespace

const HostKernel* findHostKernel(const std::string& name) {
#define ENTRY(entry)                             \
  {                                              \
    #entry, wrap<sources::entry>(sources::entry) \
  }
  static const std::map<std::string, HostKernel> kernels = {
#include "entries.inc"
  };
  auto found = kernels.find(name);
  return found == kernels.end() ? nullptr : &found->second;
}

}  // namespace fake
