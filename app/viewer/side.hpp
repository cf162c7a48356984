#pragma once

#include "app/viewer/worker.hpp"

namespace wavetex::app {

/// A subject's images in one format.
struct Encoding {
  std::shared_ptr<const Subject> subject;
  /// Absent for a file's own blocks.
  std::optional<Spec> asked;
  std::vector<std::shared_ptr<const Texture>> textures;
  std::vector<double> seconds;
};

/// What is measured once the picture is on screen. One entry for each image.
struct Findings {
  std::vector<Trial> trials;
  /// Each ends with a map of the error.
  std::vector<Inspection> inspections;
  /// Of the first image, at the level that is shown.
  Image decoded;
  std::array<int, 2> worst_region{};
};

/// One side of a comparison. It encodes in the background, and shows its last picture meanwhile.
class Side {
 public:
  /// `measured` is false for the helpers that only the fill rate and the error views use.
  explicit Side(bool measured = true) : measured_(measured) {}

  /// Starts a job if any argument differs from the last call's.
  void follow(gl::Device& device, const std::shared_ptr<const Subject>& subject, const SideSettings& settings,
              SamplerOptions options);

  /// Null until there is a picture.
  [[nodiscard]] const std::shared_ptr<const Encoding>& encoding() const { return encoding_; }
  [[nodiscard]] const Samplers& samplers() const { return samplers_; }
  /// Null while they are being measured.
  [[nodiscard]] const std::shared_ptr<const Findings>& findings() const { return findings_; }
  /// Grows whenever the picture or the findings change.
  [[nodiscard]] int generation() const { return generation_; }
  [[nodiscard]] std::size_t gpu_bytes() const;
  /// The format that is on screen.
  [[nodiscard]] std::string title() const;
  [[nodiscard]] Worker& worker() { return worker_; }

 private:
  struct Request {
    std::shared_ptr<const Subject> subject;
    std::optional<Spec> spec;
    SamplerOptions options;
    friend bool operator==(const Request&, const Request&) = default;
  };

  bool measured_;
  Request request_;
  std::shared_ptr<const Encoding> encoding_;
  Samplers samplers_;
  std::shared_ptr<const Findings> findings_;
  int generation_ = 0;
  Worker worker_;
};

}  // namespace wavetex::app
