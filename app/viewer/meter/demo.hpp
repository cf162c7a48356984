#pragma once

#include <memory>
#include <string>
#include <vector>

#include "app/study/demo_chart.hpp"
#include "app/viewer/meter/fill_monitor.hpp"

namespace wavetex::app {

/// Flies the tunnel in each format and each way to decode in turn, on side A, and keeps their figures.
class Demo {
 public:
  struct Bar {
    RateBook::Key key;
    /// Its rate is the book's, for as long as that is still on the demo's scene.
    ChartRow row;
  };

  void start(State& state, std::shared_ptr<const Subject> subject);
  /// Puts back what the demo changed, except where the user has since chosen something else.
  void stop(State& state);
  /// Stops if the user has chosen another scene, file or format.
  void yield_to_user(State& state, const std::shared_ptr<const Subject>& subject);
  void update(State& state, const Side& side, std::size_t cache_bytes, const FillMonitor& monitor);

  [[nodiscard]] bool running() const { return !waiting_.empty(); }
  [[nodiscard]] const std::vector<Bar>& bars() const { return bars_; }
  /// The bars so far, under the device's name.
  [[nodiscard]] Image chart(const gl::Device& device, int width, int text_height) const;

 private:
  struct Settings {
    SideSettings side;
    ViewMode mode = ViewMode::wipe;
    int active = 0;
    std::string scene;
    Camera camera;
    bool paused = false;
  };

  /// The one on screen is the last.
  std::vector<SideSettings> waiting_;
  std::vector<Bar> bars_;
  int edition_ = 0;
  Filtering filtering_ = Filtering::trilinear;
  std::shared_ptr<const Subject> subject_;
  Settings old_;
};

}  // namespace wavetex::app
