#include "app/platform.hpp"

#include <atomic>
#include <csignal>
#include <cstdlib>

#ifdef _WIN32
#ifndef NOMINMAX
#define NOMINMAX
#endif
#include <io.h>
#include <windows.h>
// After windows.h, whose types it needs.
#include <shellapi.h>
#else
#include <sys/resource.h>
#include <unistd.h>
#endif
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "codecs/core/file_io.hpp"
#include "codecs/core/platform.hpp"

namespace wavetex::platform {
namespace {

// Global because a signal handler can reach nothing else.
std::atomic<int> open_writes = 0;
std::atomic<int> pending_signal = 0;

void die_of(int number) {
  std::signal(number, SIG_DFL);
  std::raise(number);
}

extern "C" void on_interrupt(int number) {
  pending_signal = number;
  if (open_writes == 0) die_of(number);
}

void end_write() {
  if (--open_writes == 0 && pending_signal != 0) die_of(pending_signal);
}

void begin_write() {
  ++open_writes;
  if (pending_signal == 0) return;
  end_write();
  throw Error(ErrorKind::cancelled, "interrupted");
}

void defer(int number) {
  // A signal that the parent chose to ignore, as nohup does, stays ignored.
  if (std::signal(number, on_interrupt) == SIG_IGN) std::signal(number, SIG_IGN);
}

}  // namespace

void keep_freed_memory() {
#ifdef __GLIBC__
  // The highest values that glibc would reach by itself.
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
  mallopt(M_TRIM_THRESHOLD, 64 << 20);
#endif
}

void finish_writes_on_interrupt() {
  watch_writes({begin_write, end_write});
  for (const int number : {SIGINT, SIGTERM}) defer(number);
#ifndef _WIN32
  defer(SIGHUP);
  std::signal(SIGXFSZ, SIG_IGN);
#endif
}

void lower_thread_priority() {
#ifdef __linux__
  // Only Linux gives each thread a priority of its own. Threads started from this one inherit it.
  setpriority(PRIO_PROCESS, static_cast<id_t>(gettid()), 3);
#elif defined(_WIN32)
  SetThreadPriority(GetCurrentThread(), THREAD_PRIORITY_BELOW_NORMAL);
#endif
}

#ifdef _WIN32

// On a laptop with two GPUs, NVIDIA's and AMD's drivers give the discrete one to a program that exports
// these.
extern "C" {
__declspec(dllexport) DWORD NvOptimusEnablement = 1;
__declspec(dllexport) int AmdPowerXpressRequestHighPerformance = 1;
}

std::vector<std::string> utf8_arguments(int /*argc*/, char** /*argv*/) {
  // The console outlives the program, so it gets its code page back.
  static const UINT code_page = GetConsoleOutputCP();
  if (SetConsoleOutputCP(CP_UTF8) != 0) std::atexit([] { SetConsoleOutputCP(code_page); });
  int count = 0;
  wchar_t** words = CommandLineToArgvW(GetCommandLineW(), &count);
  std::vector<std::string> arguments;
  for (int i = 1; i < count; ++i) arguments.push_back(to_utf8(words[i]));
  LocalFree(words);
  return arguments;
}

bool is_terminal(std::FILE* stream) { return _isatty(_fileno(stream)) != 0; }

std::filesystem::path configuration_folder() {
  const wchar_t* folder = _wgetenv(L"APPDATA");
  return folder ? folder : L"";
}

#else

std::vector<std::string> utf8_arguments(int argc, char** argv) { return {argv + 1, argv + argc}; }

bool is_terminal(std::FILE* stream) { return isatty(fileno(stream)) != 0; }

std::filesystem::path configuration_folder() {
  if (const auto folder = environment("XDG_CONFIG_HOME")) return *folder;
  if (const auto home = environment("HOME")) return std::filesystem::path(*home) / ".config";
  return {};
}

#endif

}  // namespace wavetex::platform
