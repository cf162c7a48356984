#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>

#include "app/viewer/jobs/worker.hpp"

namespace wavetex::app {

/// Runs the scene that encodes or loads its own textures, and makes it anew when its settings change. For a
/// wipe or a difference it runs the same scene a second time, with no compression.
class LiveStage {
 public:
  explicit LiveStage(gl::Device& device) : device_(device) {}

  void follow(State& state);
  /// Whether writing the chosen format's frames failed or was cancelled.
  [[nodiscard]] bool is_stopped() const;
  void retry();
  void draw(const State& state, Extent size);

  /// Null until there is one.
  [[nodiscard]] const gl::Texture* picture() const { return drawn_ ? &shown_.colour() : nullptr; }
  /// Against the uncompressed frame, about once a second. Absent while that is not drawn.
  [[nodiscard]] std::optional<double> frame_psnr() const { return psnr_; }
  [[nodiscard]] EncodingScene* encoding() const { return encoding_.get(); }
  [[nodiscard]] const StreamingScene* streaming() const { return streaming_.get(); }
  /// The last figures of each format that this footage has been streamed in.
  [[nodiscard]] const std::map<StreamFormat, LoadFigures>& loads() const { return loads_; }
  [[nodiscard]] Worker& worker() { return worker_; }

 private:
  /// All that the picture depends on, besides the scenes.
  struct Look {
    Camera camera;
    Extent size;
    LiveView view = LiveView::alone;
    float divider = 0;
    float gain = 0;
    friend bool operator==(const Look&, const Look&) = default;
  };

  [[nodiscard]] bool compares() const { return view_ != LiveView::alone; }
  void start_encoding(State& state);
  /// Writes the frames that are missing, and then plays them.
  void prepare_reels();
  void play_reels();
  void compare(const Look& look);

  gl::Device& device_;
  std::string scene_;
  EncodingSettings encoding_settings_;
  StreamingSettings streaming_settings_;
  LiveView view_ = LiveView::alone;
  std::unique_ptr<EncodingScene> encoding_;
  std::unique_ptr<StreamingScene> streaming_;
  std::unique_ptr<LiveScene> uncompressed_;
  std::shared_ptr<const Footage> footage_;
  std::map<StreamFormat, std::shared_ptr<const Reel>> reels_;
  std::map<StreamFormat, LoadFigures> loads_;
  gl::RenderTarget frame_;
  gl::RenderTarget uncompressed_frame_;
  gl::RenderTarget shown_;
  std::optional<Look> drawn_;
  std::optional<double> psnr_;
  Stopwatch since_measured_;
  Worker worker_;
};

}  // namespace wavetex::app
