// Modules: reads the entries out of PTX, and pairs them with the kernels compiled for the host.
#include <cstdio>
#include <sstream>

#include "kernel.h"

namespace fake {
namespace {

struct Module : Resource {
  std::map<std::string, Function> entries;
  std::vector<Handle> functions;
};

// From ".param .u64 name" or ".param .align 8 .b8 name[24]". PTX shows pointers as integers.
Parameter parseParameter(const std::string& line) {
  size_t bracket = line.find('[');
  if (bracket != line.npos) return {Parameter::STRUCT, strtoul(&line[bracket + 1], nullptr, 10)};
  char type;
  size_t bits;
  require(sscanf(line.c_str(), " .param .%c%zu", &type, &bits) == 2, INVALID_PTX,
          "a parameter cannot be read");
  return {type == 'f' ? Parameter::REAL : Parameter::INTEGER, bits / 8};
}

Module parse(const char* ptx) {
  Module module;
  Function* entry = nullptr;
  int target = 0;
  std::istringstream lines(ptx);
  for (std::string line; getline(lines, line);) {
    char name[256];
    unsigned x, y, z;
    sscanf(line.c_str(), ".target sm_%d", &target);
    if (sscanf(line.c_str(), ".visible .entry %255[^(]", name) == 1) {
      entry = &module.entries[name];
      entry->name = name;
    } else if (entry && line.find(".param") != line.npos) {
      entry->signature.push_back(parseParameter(line));
    } else if (entry && sscanf(line.c_str(), ".maxntid %u, %u, %u", &x, &y, &z) == 3) {
      entry->maxThreads = x * y * z;
    } else if (line.rfind('{', 0) == 0) {
      entry = nullptr;
    }
  }
  // Not a violation: a damaged cache file may rightly be offered and refused.
  if (target == 0 || entry || module.entries.empty()) throw INVALID_PTX;
  require(target <= ARCHITECTURE, INVALID_PTX, "the PTX is for a newer architecture");
  return module;
}

bool fits(Parameter given, Parameter wanted) {
  if (given.bytes != wanted.bytes) return false;
  if (wanted.kind == Parameter::STRUCT) return true;
  return wanted.kind == (given.kind == Parameter::POINTER ? Parameter::INTEGER : given.kind);
}

}  // namespace

void requireSignature(const Function& function, const Signature& given, const std::string& giver) {
  if (given.size() != function.signature.size()) {
    violation(INVALID_VALUE, function.name + " takes " + std::to_string(function.signature.size()) +
                                 " arguments, but " + giver + " has " +
                                 std::to_string(given.size()));
  }
  for (size_t i = 0; i < given.size(); i++) {
    if (fits(given[i], function.signature[i])) continue;
    violation(INVALID_VALUE, "argument " + std::to_string(i) + " of " + function.name + " in " +
                                 giver + " differs from the PTX entry's in size or kind");
  }
}

extern "C" int cuModuleLoadData(Handle* module, const char* ptx) {
  return api([&] {
    current();
    *module = adopt(new Module(parse(ptx)));
  });
}

extern "C" int cuModuleLoadDataEx(Handle* module, const char* ptx, unsigned, int*, void**) {
  return cuModuleLoadData(module, ptx);
}

extern "C" int cuModuleGetFunction(Handle* handle, Handle module, const char* name) {
  watchJavaLaunches();
  return api([&] {
    Module& loaded = lookUp<Module>(current(), module);
    if (!loaded.entries.count(name))
      violation(NOT_FOUND, std::string("the PTX has no entry ") + name);
    Function function = loaded.entries.at(name);
    function.host = findHostKernel(name);
    if (!function.host) violation(NOT_FOUND, function.name + " is in no .cu file");
    requireSignature(function, function.host->signature, "the .cu file");
    *handle = adopt(new Function(function));
    loaded.functions.push_back(*handle);
  });
}

extern "C" int cuModuleUnload(Handle module) {
  return api([&] {
    Context& context = current();
    finishAll(context);
    for (Handle function : lookUp<Module>(context, module).functions) destroy(context, function);
    destroy(context, module);
  });
}

}  // namespace fake
