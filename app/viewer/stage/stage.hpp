#pragma once

#include <array>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "app/viewer/jobs/flip_mapper.hpp"
#include "app/viewer/jobs/side.hpp"
#include "codecs/core/stopwatch.hpp"
#include "renderer/textures/tile_cache.hpp"

namespace wavetex::app {

/// Draws each side's frame and turns it into what the view mode shows. It draws only what changed.
class Stage {
 public:
  explicit Stage(gl::Device& device) : device_(device) {}

  /// True if a later call has more to do although nothing changes.
  bool draw(const State& state, std::span<const Side> sides, const Side& original, Extent pane);

  /// Null if the side has no picture yet.
  [[nodiscard]] const gl::Texture* picture(int side) const;
  /// The PSNR of the side's frame against the same frame drawn from the original. The last value stays
  /// until there is another.
  [[nodiscard]] std::optional<double> frame_psnr(int side) const { return panes_[side].psnr; }
  /// Whether that value is of an earlier picture.
  [[nodiscard]] bool is_frame_psnr_stale(int side) const { return panes_[side].psnr_is_stale; }
  /// The mean of the side's FLIP error map, while that is the view.
  [[nodiscard]] std::optional<double> frame_flip(int side) const { return mappers_[side].mean(); }
  /// The side's tile cache, if it has been drawn through one.
  [[nodiscard]] const TileCache* cache_of(const Side& side) const;
  /// A small copy of a cache's nth atlas, which a later frame may replace before the panels are drawn.
  [[nodiscard]] const gl::Texture& picture_of_atlas(std::size_t n, const TileAtlas& atlas, Extent size);
  /// Why the driver could not draw the side; empty if it could.
  [[nodiscard]] const std::string& failure(int side) const { return panes_[side].failure; }
  /// How the side was not drawn as it was asked to be; empty if it was.
  [[nodiscard]] const std::string& shortfall(int side) const { return panes_[side].shortfall; }
  [[nodiscard]] Worker& flip_worker(int side) { return mappers_[side].worker(); }

 private:
  /// All that a pane's picture depends on.
  struct Look {
    std::string scene;
    Camera camera;
    int mip = 0;
    int generation = 0;
    int original_generation = 0;
    ViewMode mode = ViewMode::wipe;
    ChannelView channel = ChannelView::colour;
    float gain = 0;
    std::string overlay;
    Extent size;
    /// The columns that are on screen.
    int left = 0;
    int right = 0;
    bool tint_misses = false;
    friend bool operator==(const Look&, const Look&) = default;
  };

  struct Pane {
    gl::RenderTarget shown;
    std::optional<Look> drawn;
    std::optional<double> psnr;
    bool psnr_is_current = false;
    bool psnr_is_stale = false;
    /// Whether it was drawn in flight, and so may lack tiles.
    bool is_provisional = false;
    Samplers overlay;
    std::string failure;
    std::string shortfall;
    /// They are not tried again.
    std::vector<std::weak_ptr<const Sampler>> failed_samplers;
  };

  struct CachedScene {
    std::shared_ptr<const Subject> subject;
    /// The size that a flat scene was made for.
    Extent picture;
    std::unique_ptr<Scene> scene;
  };

  struct SentPatch {
    std::weak_ptr<const Texture> texels;
    SamplerOptions options;
    std::shared_ptr<const Sampler> sampler;
  };

  /// Uploads a patch's texels once for as long as the patch lives.
  [[nodiscard]] std::shared_ptr<const Sampler> sampler_of(const std::shared_ptr<const Texture>& texels,
                                                          const SamplerOptions& options);
  void draw_scene(const State& state, const Side& side, const Samplers& samplers, gl::RenderTarget& target,
                  Extent size, bool in_flight = false);
  /// Draws a preview's patches: as they decode or as they were, by `texels`. `original` gives the subject.
  void draw_patches(const State& state, const SidePreview& preview, Texture Patch::*texels,
                    const Side& original, gl::RenderTarget& target, Extent size);
  void draw_pane(const State& state, const Side& side, const Side& original, const Look& look, Pane& pane);

  /// False if the driver failed, which leaves the pane with no picture and the other panes as they were.
  bool try_pane(const State& state, const Side& side, const Side& original, const Look& look, Pane& pane);

  gl::Device& device_;
  std::array<Pane, side_count> panes_;
  std::array<FlipMapper, side_count> mappers_;
  gl::RenderTarget frame_;
  gl::RenderTarget original_frame_;
  gl::RenderTarget overlay_frame_;
  std::vector<gl::RenderTarget> atlas_pictures_;
  std::string scene_name_;
  std::string last_shortfall_;
  /// Two at most: sides change over to a new subject one by one.
  std::vector<CachedScene> scenes_;
  std::vector<SentPatch> patches_;
  Stopwatch since_measured_;
};

/// The map of that title among the side's findings for one image, or null.
[[nodiscard]] const Picture* find_overlay(const Side& side, const std::string& title, std::size_t image);

}  // namespace wavetex::app
