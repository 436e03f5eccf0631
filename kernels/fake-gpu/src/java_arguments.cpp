// cuLaunchKernel gets bare addresses, with no count or sizes. To learn those, the stand-in puts
// itself in front of JCuda's native method, reads the Java objects, and then calls that method.
#include <dlfcn.h>
#include <jni.h>
#include <link.h>

#include <cstring>

#include "kernel.h"

namespace fake {
namespace {

struct BufferType {
  const char* name;
  Parameter element;
};

constexpr BufferType BUFFER_TYPES[] = {
    {"java/nio/IntBuffer", {Parameter::INTEGER, 4}},
    {"java/nio/LongBuffer", {Parameter::INTEGER, 8}},
    {"java/nio/DoubleBuffer", {Parameter::REAL, 8}},
    {"java/nio/FloatBuffer", {Parameter::REAL, 4}},
    {"java/nio/ShortBuffer", {Parameter::INTEGER, 2}},
    {"java/nio/ByteBuffer", {Parameter::STRUCT, 1}},
};

jobject field(JNIEnv* java, jobject pointer, const char* name, const char* type) {
  jclass pointerClass = java->FindClass("jcuda/Pointer");
  if (!pointer || !java->IsInstanceOf(pointer, pointerClass)) return nullptr;
  return java->GetObjectField(pointer, java->GetFieldID(pointerClass, name, type));
}

jobjectArray targets(JNIEnv* java, jobject pointer) {
  return static_cast<jobjectArray>(
      field(java, pointer, "pointers", "[Ljcuda/NativePointerObject;"));
}

// What a jcuda.Pointer points to. No bytes, if that is not known.
Parameter describe(JNIEnv* java, jobject pointer) {
  if (jobjectArray pointers = targets(java, pointer)) {
    return {Parameter::POINTER, sizeof(void*) * java->GetArrayLength(pointers)};
  }
  jobject buffer = field(java, pointer, "buffer", "Ljava/nio/Buffer;");
  for (auto& [name, element] : BUFFER_TYPES) {
    jclass type = java->FindClass(name);
    if (!buffer || !java->IsInstanceOf(buffer, type)) continue;
    jint count = java->CallIntMethod(buffer, java->GetMethodID(type, "capacity", "()I"));
    return {element.kind, element.bytes * count};
  }
  return {Parameter::STRUCT, 0};
}

jint launch(JNIEnv* java, jclass driver, jobject function, jint gridX, jint gridY, jint gridZ,
            jint blockX, jint blockY, jint blockZ, jint shared, jobject stream, jobject arguments,
            jobject extra);

decltype(&launch) jcudaLaunch;

jint launch(JNIEnv* java, jclass driver, jobject function, jint gridX, jint gridY, jint gridZ,
            jint blockX, jint blockY, jint blockZ, jint shared, jobject stream, jobject arguments,
            jobject extra) {
  javaArguments.emplace();
  jobjectArray list = targets(java, arguments);
  for (jsize i = 0; list && i < java->GetArrayLength(list); i++) {
    java->PushLocalFrame(16);
    javaArguments->push_back(describe(java, java->GetObjectArrayElement(list, i)));
    java->PopLocalFrame(nullptr);
  }
  jint status = jcudaLaunch(java, driver, function, gridX, gridY, gridZ, blockX, blockY, blockZ,
                            shared, stream, arguments, extra);
  javaArguments.reset();
  return status;
}

// A symbol of the loaded library whose path contains a word, or null.
void* findSymbol(const char* word, const char* symbol) {
  auto match = [](dl_phdr_info* library, size_t, void* data) {
    const char*& text = *static_cast<const char**>(data);
    if (!strstr(library->dlpi_name, text)) return 0;
    text = library->dlpi_name;
    return 1;
  };
  if (!dl_iterate_phdr(match, &word)) return nullptr;
  void* library = dlopen(word, RTLD_LAZY | RTLD_NOLOAD);
  return library ? dlsym(library, symbol) : nullptr;
}

void install() {
  auto findJvms = reinterpret_cast<decltype(&JNI_GetCreatedJavaVMs)>(
      findSymbol("libjvm.so", "JNI_GetCreatedJavaVMs"));
  jcudaLaunch = reinterpret_cast<decltype(&launch)>(
      findSymbol("JCudaDriver", "Java_jcuda_driver_JCudaDriver_cuLaunchKernelNative"));
  if (!findJvms || !jcudaLaunch) return;
  JavaVM* jvm;
  JNIEnv* java;
  findJvms(&jvm, 1, nullptr);
  jvm->GetEnv(reinterpret_cast<void**>(&java), JNI_VERSION_1_8);
  char name[] = "cuLaunchKernelNative";
  char type[] =
      "(Ljcuda/driver/CUfunction;IIIIIIILjcuda/driver/CUstream;Ljcuda/Pointer;Ljcuda/Pointer;)I";
  JNINativeMethod method{name, type, reinterpret_cast<void*>(launch)};
  if (java->RegisterNatives(java->FindClass("jcuda/driver/JCudaDriver"), &method, 1)) {
    java->FatalError("fake-gpu: this version of JCuda has another launch method");
  }
}

}  // namespace

thread_local std::optional<Signature> javaArguments;

void watchJavaLaunches() {
  static std::once_flag installed;
  std::call_once(installed, install);
}

}  // namespace fake
