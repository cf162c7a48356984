#pragma once

#include <atomic>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "app/viewer/jobs/map_store.hpp"
#include "app/viewer/jobs/previewer.hpp"
#include "app/viewer/jobs/texel_reader.hpp"
#include "app/viewer/window/upload_context.hpp"
#include "renderer/textures/upload.hpp"

namespace wavetex::app {

/// Whether the picture is only the decoding of a lossy file, so that the file's own loss is unknown.
[[nodiscard]] bool lacks_original(const SourceImage& source);

/// One side of a comparison. It encodes in the background. While its controls move it shows previews, and it
/// finishes the texture when they rest.
class Side {
 public:
  /// `has_figures` is false for the helpers that only the fill rate and the error views use.
  explicit Side(bool has_figures = true) : has_figures_(has_figures) {}

  /// Starts a job if any argument differs from the last call's.
  void follow(gl::Device& device, UploadContext& uploads, const std::shared_ptr<const Subject>& subject,
              const SideSettings& settings, SamplerOptions options);
  /// Previews what `follow` asked for, from the mips of `original`, and lets the job start once the controls
  /// have rested.
  void tune(const Side& original, const Sight& sight);
  /// Has the texels of an image decoded as it is shown. With none, they are let go.
  void read_texels(std::optional<int> image);
  /// The next `follow` starts the job again, if it stopped short.
  void retry() { retry_ = is_stopped(); }
  /// While they are held, a job that has shown its picture waits before it measures it.
  void hold_figures(bool held) { are_figures_held_ = held; }
  [[nodiscard]] bool awaits_first_picture() const { return !encoding_ && worker_.busy(); }

  /// Whether the encoding is of the file and the format that were last asked for.
  [[nodiscard]] bool is_finished() const;
  /// Whether it is finished, or is of that file and has a job to bring it up to date.
  [[nodiscard]] bool is_current() const;
  /// Whether a control has moved, and its texture is not finished yet.
  [[nodiscard]] bool is_tuning() const { return tuning_; }
  /// Whether a preview is being made.
  [[nodiscard]] bool is_previewing() const { return previewer_.busy(); }
  /// Whether the last job failed or was cancelled before it had given a picture and figures.
  [[nodiscard]] bool is_stopped() const;
  /// Whether the picture is another file's, or is out of date with no job to replace it.
  [[nodiscard]] bool shows_old_picture() const;
  /// Whether the image is a file's own blocks with nothing to measure them against.
  [[nodiscard]] bool is_unmeasurable(int image) const;
  /// Whether the driver cannot sample one of the textures, so that its decoded picture is shown.
  [[nodiscard]] bool has_stand_in() const;
  /// The level that is on screen when `mip` is asked for: a file may have fewer.
  [[nodiscard]] int level_shown(int image, int mip) const;

  /// What is on screen in place of the encoding; null if nothing is.
  [[nodiscard]] const std::shared_ptr<const SidePreview>& preview() const { return preview_; }
  /// The last finished one; null until there is one.
  [[nodiscard]] const std::shared_ptr<const Encoding>& encoding() const { return encoding_; }
  [[nodiscard]] const Samplers& samplers() const { return samplers_; }
  [[nodiscard]] const SamplerOptions& options() const { return shown_.options; }
  /// The latest figures of this file: measured, estimated by a preview, or left from the last setting.
  [[nodiscard]] const std::shared_ptr<const Findings>& findings() const { return findings_; }
  /// The findings, if they were measured on the picture that is on screen; else null.
  [[nodiscard]] const Findings* measured() const { return is_measured_ ? findings_.get() : nullptr; }
  /// Whether those have their FLIP too.
  [[nodiscard]] bool has_flip() const { return is_measured_ && has_flip_; }
  /// The last findings that were measured, at whatever setting.
  [[nodiscard]] const std::shared_ptr<const Findings>& last_measured() const { return last_measured_; }
  /// What `read_texels` asked for; null until it is there.
  [[nodiscard]] const TexelValues* texels() const { return preview_ ? nullptr : reader_.texels(); }
  /// Grows whenever the picture or the findings change.
  [[nodiscard]] int generation() const { return generation_; }
  [[nodiscard]] std::size_t gpu_bytes() const;
  /// The format that is on screen. If the maps have several, their names and their memory.
  [[nodiscard]] std::string title() const;
  [[nodiscard]] std::string title_of(int image) const;
  [[nodiscard]] Worker& worker() { return worker_; }
  [[nodiscard]] const Worker& worker() const { return worker_; }
  [[nodiscard]] Worker& preview_worker() { return previewer_.worker(); }
  [[nodiscard]] Worker& texel_worker() { return reader_.worker(); }

 private:
  struct Request {
    std::shared_ptr<const Subject> subject;
    MapFormats formats;
    SamplerOptions options;
    friend bool operator==(const Request&, const Request&) = default;
  };

  /// A job's work for one image: what it has sent to the GPU, or nothing if the old sampler will do.
  using Upload = std::optional<PreparedTexture>;

  /// Shows what a job has sent to the GPU.
  void show(gl::Device& device, const Request& request, std::shared_ptr<const Encoding> encoding,
            std::vector<Upload> uploads);
  /// Measures on a job's thread, and delivers the findings.
  void find_figures(const std::shared_ptr<const Encoding>& encoding, const Worker::Link& link);
  void stop_tuning();

  bool has_figures_;
  bool retry_ = false;
  std::atomic<bool> are_figures_held_ = false;
  Request request_;
  /// What the samplers were made for.
  Request shown_;
  std::shared_ptr<const Encoding> encoding_;
  Samplers samplers_;
  std::shared_ptr<const Findings> findings_;
  std::shared_ptr<const Findings> last_measured_;
  bool is_measured_ = false;
  bool has_flip_ = false;
  int generation_ = 0;
  bool tuning_ = false;
  Stopwatch since_moved_;
  std::shared_ptr<const SidePreview> preview_;
  Previewer previewer_;
  TexelReader reader_;
  MapStore store_;
  Worker worker_;
};

}  // namespace wavetex::app
