#pragma once

#include <glm/vec2.hpp>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "app/study/preview.hpp"
#include "app/viewer/jobs/map_store.hpp"

namespace wavetex::app {

/// What a pane shows of a subject's textures.
struct Sight {
  /// The level that weighs most in a flat picture. Other scenes show this level and all the smaller ones.
  int level = 0;
  /// The uv of a flat picture's visible corners, within 0 to 1.
  glm::dvec2 from{0, 0};
  glm::dvec2 to{1, 1};
  bool flat = true;
  /// The image whose figures are shown. A flat picture is of that one, and other scenes show all.
  int image = 0;

  friend bool operator==(const Sight&, const Sight&) = default;
};

/// A part of one level of one image, with smaller levels where the scene needs them. Both are `rgba8`.
struct Patch {
  Spec spec;
  int level = 0;
  TexelRect region;
  Texture decoded;
  /// The same texels before encoding, for the error views.
  Texture original;
  /// Whether some of a flat picture is on screen but outside the patch.
  bool is_partial = false;
  /// Only the sight's image has one, and only if its texture is not finished.
  std::optional<Estimate> estimate{};
};

/// A side's picture and figures while its controls move.
struct SidePreview {
  MapFormats formats;
  Sight sight;
  /// One for each image; null if it is not on screen. A patch that has not changed stays the same object.
  std::vector<std::shared_ptr<const Patch>> patches;

  [[nodiscard]] const Patch& judged() const { return *patches[sight.image]; }
};

/// Makes previews one after another. A request never cancels the preview that is being made: the latest is
/// taken up when that ends. Each is sized from the time that the last one took.
class Previewer {
 public:
  using Mips = std::vector<std::shared_ptr<const Texture>>;

  /// `mips` holds each of the subject's images as `rgba8`, with every level. `finished` is the subject's last
  /// encoding, if it has one, and `last` is of the sight's image there.
  void follow(const std::shared_ptr<const Subject>& subject, const Mips& mips, const MapFormats& formats,
              const Sight& sight, const std::shared_ptr<const Encoding>& finished,
              const std::optional<Measurement>& last);
  /// Drops the preview, and any that is being made.
  void clear();

  [[nodiscard]] bool busy() const { return running_ && worker_.busy(); }
  /// Null if there is none.
  [[nodiscard]] const std::shared_ptr<const SidePreview>& latest() const { return latest_; }
  [[nodiscard]] Worker& worker() { return worker_; }

 private:
  using Sources = std::vector<PreviewSource>;
  static constexpr std::size_t first_budget = Extent{512, 512}.area();

  void pace(std::size_t texels, double seconds);

  std::optional<std::pair<MapFormats, Sight>> asked_;
  bool running_ = false;
  /// Kept for as long as the controls move.
  std::shared_ptr<const Sources> sources_;
  std::optional<Bias> bias_;
  /// The texels that the next preview may encode.
  std::size_t budget_ = first_budget;
  std::shared_ptr<const SidePreview> latest_;
  Worker worker_;
};

}  // namespace wavetex::app
