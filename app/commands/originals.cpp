#include "app/commands/originals.hpp"

#include <algorithm>
#include <optional>
#include <system_error>
#include <utility>

#include "app/output/messages.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/core/fmt.hpp"

namespace wavetex::app {

namespace fs = std::filesystem;

Originals::Originals(const Arguments& arguments, const std::vector<fs::path>& inputs)
    : arguments_(arguments), sources_(inputs) {
  if (arguments.source.empty()) return;
  given_source_ = open(arguments.source);
  source_awaits_turn_ = std::ranges::none_of(inputs, [&](const fs::path& file) {
    std::error_code ignored;
    return fs::equivalent(file, arguments.source, ignored);
  });
}

bool Originals::take_turn_of_source() { return std::exchange(source_awaits_turn_, false); }

/// --face and --layer choose from texture files, and a picture has neither.
std::shared_ptr<const SourceImage> Originals::open(const fs::path& path) const {
  return load_subject(path, is_texture_file(path) ? arguments_.load : LoadOptions{}, arguments_.overrides)
      .images[0];
}

std::shared_ptr<const SourceImage> Originals::of(const SourceImage& file) const {
  if (given_source_ || sources_.empty()) return given_source_;
  const std::optional<fs::path> path = sources_.of(from_utf8(file.name));
  std::shared_ptr<const SourceImage> original = path ? open(*path) : nullptr;
  if (!path || original->image.size() != file.image.size()) {
    print_warning(file.name +
                  ": no input is evidently its source, so it is taken as a picture; --source names one");
    return nullptr;
  }
  if (path->stem() != from_utf8(file.name).stem())
    print_warning(fmt::format("{}: measured against {}, the only picture given; --source names another",
                              file.name, original->name));
  return original;
}

}  // namespace wavetex::app
