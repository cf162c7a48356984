#pragma once

#include <memory>
#include <optional>

#include "app/viewer/jobs/worker.hpp"

namespace wavetex::app {

struct TexelValues {
  Image image;
  /// Empty unless the texture is HDR.
  HdrImage light{};
};

/// Decodes the level that the flat scene shows, in the background, for its texels' values.
class TexelReader {
 public:
  /// With no texture, it lets go of the texels.
  void follow(const std::shared_ptr<const Texture>& texture, int level);

  /// Null until they are there.
  [[nodiscard]] const TexelValues* texels() const { return texels_ ? &*texels_ : nullptr; }
  [[nodiscard]] Worker& worker() { return worker_; }

 private:
  std::shared_ptr<const Texture> texture_;
  int level_ = 0;
  std::optional<TexelValues> texels_;
  Worker worker_;
};

}  // namespace wavetex::app
