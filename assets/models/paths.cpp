#include <algorithm>
#include <array>
#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <system_error>
#include <vector>

#include "assets/models/names.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/core/text.hpp"

namespace wavetex {
namespace {

namespace fs = std::filesystem;

std::optional<fs::path> follow(fs::path at, std::span<const std::string_view> parts) {
  std::error_code error;
  for (const std::string_view part : parts) {
    fs::path next = at / from_utf8(part);
    if (!fs::exists(next, error)) {
      const std::u32string wanted = loose_name(part);
      for (fs::directory_iterator entry(at, error), end; !error && entry != end; entry.increment(error)) {
        if (loose_name(to_utf8(entry->path().filename())) == wanted) next = entry->path();
      }
    }
    at = next;
  }
  return fs::is_regular_file(at, error) ? std::optional(at.lexically_normal()) : std::nullopt;
}

std::optional<fs::path> find_named(std::string_view name, const fs::path& folder) {
  name = trim(name);
  if (name.size() > 1 && name.front() == '"' && name.back() == '"') name = name.substr(1, name.size() - 2);
  const std::string path = replace_all(std::string(name), "\\", "/");
  std::vector<std::string_view> parts = split(path, '/');
  std::erase(parts, "");
  if (parts.empty()) return std::nullopt;
  if (auto found = path.starts_with('/') ? follow("/", parts) : std::nullopt) return found;
  // Only on Windows does a path have a root name, such as "D:".
  if (const fs::path drive = from_utf8(parts[0]).root_name(); !drive.empty()) {
    if (auto found = follow(drive / "/", std::span(parts).subspan(1))) return found;
  }
  // The path may be from the author's machine, so ever shorter tails of it are tried.
  const fs::path here = folder.empty() ? "." : folder;
  for (std::size_t first = 0; first < parts.size(); ++first) {
    if (auto found = follow(here, std::span(parts).subspan(first))) return found;
  }
  if (auto found = follow(here, std::array<std::string_view, 2>{"textures", parts.back()})) return found;
  if (auto found = follow(here, std::array<std::string_view, 3>{"..", "textures", parts.back()}))
    return found;
  return path.find("%20") == std::string::npos ? std::nullopt
                                               : find_named(replace_all(path, "%20", " "), folder);
}

}  // namespace

std::optional<fs::path> find_file(std::string_view name, const fs::path& folder) {
  std::vector<std::string_view> readings = readings_of(name);
  // The shortest first, or a path in the comment would be found by its tail.
  std::ranges::reverse(readings);
  // Should a name with a number be absent, the number was a comment after all.
  if (name.find(" #") != std::string_view::npos) readings.push_back(name.substr(0, name.find(" #")));
  for (const std::string_view reading : readings) {
    if (auto found = find_named(reading, folder)) return found;
  }
  return std::nullopt;
}

}  // namespace wavetex
