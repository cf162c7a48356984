#pragma once

#include <cstdint>
#include <filesystem>
#include <fstream>
#include <mutex>

#include "wavetex/texture.hpp"

namespace wavetex::app {

/// Bytes that wait on disk. Where the system allows, its file has no name, so that even a killed program
/// leaves nothing behind. Any thread may use it. Errors name the folder.
class Spool {
 public:
  struct Slot {
    std::uint64_t offset = 0;
    std::size_t size = 0;
  };

  explicit Spool(const std::filesystem::path& folder);
  Spool(const Spool&) = delete;
  Spool& operator=(const Spool&) = delete;
  ~Spool();

  [[nodiscard]] Slot put(ByteSpan bytes);
  [[nodiscard]] Bytes get(Slot slot);

 private:
  void check(const char* verb) const;

  std::filesystem::path path_;
  std::mutex mutex_;
  std::fstream file_;
  std::uint64_t end_ = 0;
};

}  // namespace wavetex::app
