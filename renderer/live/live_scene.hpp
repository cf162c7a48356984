#pragma once

#include <memory>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "assets/defaults.hpp"
#include "renderer/live/compressor.hpp"
#include "renderer/live/loading.hpp"
#include "renderer/scenes/scene.hpp"

// The scenes that make or load their own textures as they run.

namespace wavetex {

struct EncodingSettings {
  /// One of `dynamic_formats`.
  Spec spec = default_dynamic_spec();
  EncodeRoute route = EncodeRoute::compute;
  /// For `reflection`: the frames between updates of the cube map.
  int interval = 4;
  /// For `webpage`: colours each block by its kind.
  bool show_blocks = false;
  /// For `reflection`: a second format, which gets the right half of the frame.
  std::optional<Spec> beside{};

  friend bool operator==(const EncodingSettings&, const EncodingSettings&) = default;
};

/// Whether an encoding scene's textures are light of any strength, and not 8-bit colour.
[[nodiscard]] bool draws_in_hdr(std::string_view scene);
/// The names of the formats that such a scene offers, or another: the uncompressed and the real-time ones.
[[nodiscard]] std::vector<std::string_view> dynamic_formats(bool hdr);
/// Throws Error{usage}, with those that would do, unless the encoding scene offers the format.
void require_suits_scene(const Spec& spec, std::string_view scene);

class LiveScene {
 public:
  virtual ~LiveScene() = default;
  virtual void draw(const Camera& camera, const gl::RenderTarget& target) = 0;
};

class EncodingScene : public LiveScene {
 public:
  EncodingScene(gl::Device& device, const EncodingSettings& settings)
      : device_(device), settings_(settings), compressor_(device, settings.spec, settings.route) {}

  [[nodiscard]] Compressor& compressor() { return compressor_; }
  /// For `EncodingSettings::beside`; null if the scene shows one format.
  [[nodiscard]] Compressor* beside() { return beside_ ? &*beside_ : nullptr; }
  /// Of the colours that `show_blocks` gives.
  [[nodiscard]] const std::vector<LegendEntry>& legend() const { return legend_; }

 protected:
  gl::Device& device_;
  EncodingSettings settings_;
  Compressor compressor_;
  std::optional<Compressor> beside_;
  std::vector<LegendEntry> legend_;
};

class StreamingScene : public LiveScene {
 public:
  StreamingScene(gl::Device& device, std::shared_ptr<const Reel> reel)
      : device_(device), reel_(std::move(reel)) {}

  [[nodiscard]] const Reel& reel() const { return *reel_; }
  [[nodiscard]] LoadFigures figures() const { return typical(loads_); }

 protected:
  [[nodiscard]] std::vector<gl::Texture> load(std::size_t first, std::size_t count);

  gl::Device& device_;

 private:
  std::shared_ptr<const Reel> reel_;
  std::vector<LoadFigures> loads_;
};

/// These throw Error{usage} for a scene of another kind.
[[nodiscard]] std::unique_ptr<EncodingScene> make_encoding_scene(std::string_view name, gl::Device& device,
                                                                 const EncodingSettings& settings);
[[nodiscard]] std::unique_ptr<StreamingScene> make_streaming_scene(std::string_view name, gl::Device& device,
                                                                   std::shared_ptr<const Reel> reel);

/// Draws a texture over a rectangle of the bound target, given in pixels.
void draw_picture(gl::Device& device, const gl::Texture& texture, glm::ivec2 corner, glm::ivec2 end);

}  // namespace wavetex
