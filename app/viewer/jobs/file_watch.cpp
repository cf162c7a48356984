#include "app/viewer/jobs/file_watch.hpp"

#include <system_error>
#include <utility>

namespace wavetex::app {

namespace fs = std::filesystem;

FileWatch::Stamp FileWatch::stamp_of(const fs::path& file) {
  std::error_code error;
  const fs::file_time_type time = fs::last_write_time(file, error);
  if (error) return std::nullopt;
  return Stamp({time, fs::file_size(file, error)});  // A folder has a time but no size.
}

void FileWatch::add(const fs::path& file, fs::file_time_type read_at) {
  const Stamp stamp = stamp_of(file);
  stamps_.try_emplace(file, stamp && stamp->first > read_at ? std::nullopt : stamp);
}

bool FileWatch::take_changes() {
  bool changed = false;
  for (auto& [file, stamp] : stamps_) {
    const Stamp now = stamp_of(file);
    changed = std::exchange(stamp, now) != now || changed;
  }
  return changed;
}

std::vector<fs::path> files_beside_model(const fs::path& model, const Subject& subject) {
  const fs::path folder = model.parent_path();
  std::vector<fs::path> files = subject.files;
  // A file that is missing has no path to watch, but its folder changes when it comes.
  if (!subject.warnings.empty()) files.push_back(folder);
  return files;
}

}  // namespace wavetex::app
