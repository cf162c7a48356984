#include "codecs/core/platform.hpp"

#include <cstdlib>
#include <cstring>
#include <memory>

#ifdef __linux__
#include <sys/mman.h>
#endif
#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#include <sys/stat.h>
#endif

#include "codecs/core/bulk_memory.hpp"
#include "codecs/core/file_io.hpp"

namespace wavetex::platform {

#ifdef _WIN32

std::optional<std::string> environment(const char* name) {
  const wchar_t* value = _wgetenv(from_utf8(name).c_str());
  if (value == nullptr || *value == L'\0') return std::nullopt;
  return to_utf8(value);
}

void set_environment(const std::string& name, const std::string& value) {
  _wputenv_s(from_utf8(name).c_str(), from_utf8(value).c_str());
}

std::FILE* open_file(const std::filesystem::path& path, const char* mode) {
  if (std::strchr(mode, 'x') == nullptr) return _wfopen(path.c_str(), from_utf8(mode).c_str());
  // The older C runtime has no such mode.
  const int file = _wopen(path.c_str(), _O_WRONLY | _O_CREAT | _O_EXCL | _O_BINARY, _S_IREAD | _S_IWRITE);
  return file < 0 ? nullptr : _fdopen(file, "wb");
}

#else

std::optional<std::string> environment(const char* name) {
  const char* value = std::getenv(name);
  if (value == nullptr || *value == '\0') return std::nullopt;
  return value;
}

void set_environment(const std::string& name, const std::string& value) {
  setenv(name.c_str(), value.c_str(), 1);
}

std::FILE* open_file(const std::filesystem::path& path, const char* mode) {
  return std::fopen(path.c_str(), mode);
}

#endif

}  // namespace wavetex::platform

void wavetex::prefer_large_pages([[maybe_unused]] void* start, [[maybe_unused]] std::size_t bytes) {
#ifdef __linux__
  constexpr std::size_t page = 2 << 20;
  if (std::align(page, page, start, bytes)) madvise(start, bytes / page * page, MADV_HUGEPAGE);
#endif
}
