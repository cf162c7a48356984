#pragma once

#include <filesystem>
#include <memory>
#include <vector>

#include "app/commands/commands.hpp"
#include "app/commands/sources.hpp"

namespace wavetex::app {

/// The pictures that `compare` measures texture files against: --source, or one of the inputs.
class Originals {
 public:
  Originals(const Arguments& arguments, const std::vector<std::filesystem::path>& inputs);

  /// Null if no picture is evidently the one that the texture file was made from.
  [[nodiscard]] std::shared_ptr<const SourceImage> of(const SourceImage& file) const;

  /// True once if there is a --source that is no input. Formats are tried once on each picture, however
  /// many files were made from it, and an input has its own turn.
  [[nodiscard]] bool take_turn_of_source();

 private:
  [[nodiscard]] std::shared_ptr<const SourceImage> open(const std::filesystem::path& path) const;

  const Arguments& arguments_;
  Sources sources_;
  std::shared_ptr<const SourceImage> given_source_;
  bool source_awaits_turn_ = false;
};

}  // namespace wavetex::app
