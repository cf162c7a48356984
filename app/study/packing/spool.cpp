#include "app/study/packing/spool.hpp"

#include <cerrno>
#include <random>
#include <system_error>

#include "codecs/core/fail.hpp"
#include "codecs/core/file_io.hpp"

namespace wavetex::app {

Spool::Spool(const std::filesystem::path& folder) {
  std::random_device random;
  path_ = folder / fmt::format(".wavetex-{:08x}{:08x}.tmp", random(), random());
  file_.open(path_, std::ios::in | std::ios::out | std::ios::trunc | std::ios::binary);
  check("write");
  std::error_code ignored;
  std::filesystem::remove(path_, ignored);
}

Spool::~Spool() {
  file_.close();
  std::error_code ignored;
  std::filesystem::remove(path_, ignored);
}

void Spool::check(const char* verb) const {
  if (file_) return;
  fail(ErrorKind::io, "{}: cannot {}: {}", to_utf8(path_.parent_path()), verb,
       std::generic_category().message(errno != 0 ? errno : EIO));
}

Spool::Slot Spool::put(ByteSpan bytes) {
  const std::scoped_lock lock(mutex_);
  const Slot slot{end_, bytes.size()};
  file_.seekp(static_cast<std::streamoff>(end_));
  file_.write(reinterpret_cast<const char*>(bytes.data()), std::ssize(bytes)).flush();
  check("write");
  end_ += bytes.size();
  return slot;
}

Bytes Spool::get(Slot slot) {
  const std::scoped_lock lock(mutex_);
  Bytes bytes(slot.size);
  file_.seekg(static_cast<std::streamoff>(slot.offset));
  file_.read(reinterpret_cast<char*>(bytes.data()), std::ssize(bytes));
  check("read");
  return bytes;
}

}  // namespace wavetex::app
