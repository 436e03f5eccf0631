// Turns a kernel's touch of a guard page into a return value.
#include <pthread.h>

#include <atomic>
#include <csetjmp>
#include <csignal>

#include "driver.h"

namespace fake {
namespace {

std::atomic<pthread_t> trappedThread;
sigjmp_buf escape;
struct sigaction previous;

// The JVM uses SIGSEGV for null checks and safepoints, so all other faults go on to its handler.
void onFault(int number, siginfo_t* info, void* machine) {
  if (trappedThread == pthread_self()) siglongjmp(escape, 1);
  if (previous.sa_flags & SA_SIGINFO) {
    previous.sa_sigaction(number, info, machine);
  } else {
    sigaction(SIGSEGV, &previous, nullptr);
  }
}

void install() {
  sigaction(SIGSEGV, nullptr, &previous);
  struct sigaction ours = previous;
  ours.sa_sigaction = onFault;
  ours.sa_flags |= SA_SIGINFO;
  sigaction(SIGSEGV, &ours, nullptr);
}

}  // namespace

bool runTrapped(const std::function<void()>& body) {
  static std::once_flag installed;
  std::call_once(installed, install);
  if (sigsetjmp(escape, 1)) {
    trappedThread = 0;
    return false;
  }
  trappedThread = pthread_self();
  body();
  trappedThread = 0;
  return true;
}

}  // namespace fake
