#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "app/viewer/jobs/side.hpp"

namespace wavetex::app {

/// Surveys a subject's maps in the background, and keeps each packed side's plan up to date with its target.
class PackPlanner {
 public:
  /// If `may_look_ahead`, it surveys before any side asks, so that the slider answers at once. A side whose
  /// survey fails or is cancelled is no longer packed.
  void follow(State& state, const std::shared_ptr<const Subject>& subject, std::span<const Side> sides,
              bool may_look_ahead);

  /// What the maps take as BC7, BC5 and BC4. Absent until they have been surveyed.
  [[nodiscard]] std::optional<std::size_t> usual_bytes(const Subject& subject) const;
  [[nodiscard]] Worker& worker() { return worker_; }

 private:
  struct Terms {
    Family family = Family::all;
    bool flip = false;
    friend bool operator==(const Terms&, const Terms&) = default;
  };

  struct Surveyed {
    std::shared_ptr<const SourceImage> map;
    Terms terms;
    std::shared_ptr<const Curve> curve;
  };

  struct Request {
    std::shared_ptr<const Subject> subject;
    Terms terms;
    /// Whether a side waits for it.
    bool is_awaited = false;
    friend bool operator==(const Request&, const Request&) = default;
  };

  /// Null for a map that has not been surveyed.
  [[nodiscard]] PackPlan::Curves curves_of(const Subject& subject, Terms terms) const;
  void survey(const Request& request);

  std::vector<Surveyed> surveyed_;
  Request request_;
  Worker worker_;
};

}  // namespace wavetex::app
