#include "app/viewer/jobs/side.hpp"

#include <algorithm>
#include <chrono>
#include <thread>
#include <utility>

#include "assets/hdr_source.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/maths.hpp"
#include "codecs/core/text.hpp"

namespace wavetex::app {
namespace {

/// The last figures, with a preview's estimates for its image.
std::shared_ptr<const Findings> estimated(const Findings* last, const Subject& subject,
                                          const SidePreview& preview) {
  auto findings = std::make_shared<Findings>(last ? Findings{last->trials, last->formats} : Findings{});
  findings->trials.resize(subject.images.size());
  findings->formats.resize(subject.images.size());
  if (!preview.judged().estimate) return findings;
  const Estimate& estimate = *preview.judged().estimate;
  const int image = preview.sight.image;
  // A preview does not estimate the time, FLIP or the mips' quality.
  Trial& trial = findings->trials[image];
  trial.spec = preview.judged().spec;
  trial.size = subject.images[image]->image.size();
  trial.file_bytes = estimate.file_bytes + estimate.mips_file_bytes;
  trial.gpu_bytes = estimate.gpu_bytes + estimate.mips_gpu_bytes;
  trial.bpp = estimate.bpp;
  trial.fidelity = estimate.fidelity;
  return findings;
}

/// Each once, in the order of the images.
std::string names_of(const std::vector<Spec>& specs) {
  std::vector<std::string> names;
  for (const Spec& spec : specs) {
    if (std::ranges::count(names, spec.name()) == 0) names.push_back(spec.name());
  }
  return join(names, " + ");
}

bool is_packed(const MapFormats& formats) {
  return std::ranges::any_of(formats, [](const auto& format) { return format && format->allotment; });
}

std::string label_for(const MapFormats& formats) {
  return is_uniform(formats) && formats[0] ? "Encoding " + formats[0]->spec.name() : "Encoding";
}

}  // namespace

bool lacks_original(const SourceImage& source) {
  return source.stored && !source.has_original && !format_of(source.stored->spec).exact;
}

void Side::show(gl::Device& device, const Request& request, std::shared_ptr<const Encoding> encoding,
                std::vector<Upload> uploads) {
  Samplers samplers;
  for (std::size_t i = 0; i < uploads.size(); ++i) {
    Upload& sent = uploads[i];
    samplers.push_back(sent ? about(request.subject->name, [&] { return upload(device, std::move(*sent)); })
                            : samplers_[i]);
  }
  if (encoding != encoding_) is_measured_ = false;
  if (!preview_ && request.subject != shown_.subject) findings_ = nullptr;
  if (request.subject != shown_.subject) last_measured_ = nullptr;
  stop_tuning();
  samplers_ = std::move(samplers);
  encoding_ = std::move(encoding);
  shown_ = request;
  ++generation_;
}

void Side::follow(gl::Device& device, UploadContext& uploads, const std::shared_ptr<const Subject>& subject,
                  const SideSettings& settings, SamplerOptions options) {
  options.first_level += settings.dropped_levels;
  options.reconstruction = settings.reconstruction;
  options.decoding = settings.decoding;
  options.filtering = settings.filtering.value_or(options.filtering);
  const Request request{subject, formats_of(settings, *subject), options};
  if (!std::exchange(retry_, false) && request == request_) return;
  const bool reusable = encoding_ && encoding_->subject == subject && encoding_->asked == request.formats;
  const bool still_measured = reusable && has_flip() && !tuning_;
  const bool moved = request.formats != request_.formats;
  if (moved) since_moved_.lap();
  if (subject != request_.subject) {
    if (preview_) findings_ = nullptr;
    stop_tuning();
  }
  // Previews have 8 bits, so HDR goes without.
  const bool is_all_stored = is_uniform(request.formats) && !request.formats[0];
  tuning_ = has_figures_ && subject == request_.subject && !is_all_stored && !has_hdr(*subject) &&
            (tuning_ || (moved && !reusable));
  request_ = request;

  const auto job = [this, &device, &uploads, request, still_measured, reusable, old = encoding_,
                    keeps_samplers = encoding_ && shown_.options == options](const Worker::Link& link) {
    const auto stored = store_.encode(request.subject, request.formats, old.get(), has_figures_, link);
    const auto encoding = reusable ? old : stored;
    std::vector<Upload> prepared(encoding->textures.size());
    for (std::size_t i = 0; i < prepared.size(); ++i) {
      const Texture& texture = *encoding->textures[i];
      if (keeps_samplers && i < old->textures.size() && old->textures[i].get() == &texture) continue;
      SamplerOptions own = request.options;
      own.first_level = std::max(own.first_level - missing_mips(*request.subject->images[i], texture), 0);
      prepared[i] = prepare(texture, own, device.capabilities());
    }
    uploads.run([&] {
      link.throw_if_cancelled();
      std::vector<Upload> sent = std::move(prepared);
      for (Upload& texture : sent) {
        if (texture) about(request.subject->name, [&] { send(*texture); });
      }
      glFinish();
      link.deliver([this, &device, request, encoding, sent = std::move(sent)](State&) mutable {
        show(device, request, encoding, std::move(sent));
      });
    });
    if (has_figures_ && !still_measured) find_figures(encoding, link);
  };
  worker_.start(reusable ? "Uploading" : label_for(request.formats), job,
                tuning_ ? Worker::Start::on_release : Worker::Start::now);
}

void Side::find_figures(const std::shared_ptr<const Encoding>& encoding, const Worker::Link& link) {
  while (are_figures_held_) {
    link.throw_if_cancelled();
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
  // Once they are delivered, only the window's thread may touch the findings.
  const std::shared_ptr<Findings> findings = store_.measure(*encoding, link);
  link.deliver([this, encoding, findings](State&) {
    if (encoding != encoding_) return;
    findings_ = last_measured_ = findings;
    is_measured_ = true;
    has_flip_ = false;
    ++generation_;
  });
  link.deliver([this, findings, trials = store_.trials_with_flip(*encoding, link)](State&) {
    findings->trials = trials;
    has_flip_ = findings_ == findings;
  });
}

void Side::tune(const Side& original, const Sight& sight) {
  // Longer than the gaps in a slow drag, and too short to feel like a wait.
  constexpr double seconds_of_rest = 0.3;
  if (!tuning_ || !worker_.busy()) return stop_tuning();
  const bool has_mips = original.encoding_ && original.encoding_->subject == request_.subject &&
                        sight.image < std::ssize(request_.subject->images);
  if (has_mips) {
    // A file's own blocks are another encoder's, and tell nothing of ours.
    const Trial* last = is_current() && last_measured_ ? &last_measured_->trials[sight.image] : nullptr;
    previewer_.follow(request_.subject, original.encoding_->textures, request_.formats, sight,
                      is_current() ? encoding_ : nullptr,
                      last && last->encode_seconds
                          ? std::optional(Measurement{last->spec, last->bpp, last->fidelity})
                          : std::nullopt);
  } else {
    previewer_.clear();
  }
  if (previewer_.latest() != preview_) {
    const Findings* last = is_current() ? last_measured_.get() : nullptr;
    preview_ = previewer_.latest();
    if (preview_) findings_ = estimated(last, *request_.subject, *preview_);
    is_measured_ = false;
    ++generation_;
  }
  if (since_moved_.seconds() > seconds_of_rest && !previewer_.busy()) worker_.release();
}

void Side::read_texels(std::optional<int> image) {
  if (!image || !is_finished() || *image >= std::ssize(encoding_->textures))
    return reader_.follow(nullptr, 0);
  const std::shared_ptr<const Texture>& texture = encoding_->textures[*image];
  const int level = shown_.options.first_level - missing_mips(*encoding_->subject->images[*image], *texture);
  reader_.follow(texture, std::clamp(level, 0, static_cast<int>(texture->levels.size()) - 1));
}

void Side::stop_tuning() {
  if (preview_) ++generation_;
  tuning_ = false;
  preview_ = nullptr;
  previewer_.clear();
}

bool Side::is_finished() const {
  return encoding_ && shown_.subject == request_.subject && shown_.formats == request_.formats;
}

bool Side::is_current() const {
  return is_finished() || (encoding_ && shown_.subject == request_.subject && worker_.busy());
}

bool Side::is_stopped() const {
  return request_.subject && !worker_.busy() && (shown_ != request_ || (has_figures_ && !has_flip()));
}

bool Side::shows_old_picture() const {
  return encoding_ && !preview_ && shown_ != request_ &&
         (!worker_.busy() || shown_.subject->name != request_.subject->name);
}

bool Side::is_unmeasurable(int image) const {
  return encoding_ && !preview_ && image < std::ssize(encoding_->asked) && !encoding_->asked[image] &&
         lacks_original(*encoding_->subject->images[image]);
}

bool Side::has_stand_in() const {
  return std::ranges::any_of(samplers_, [](const auto& sampler) { return sampler->stand_in(); });
}

int Side::level_shown(int image, int mip) const {
  if (!encoding_ || preview_ || image >= std::ssize(encoding_->textures)) return mip;
  const Texture& texture = *encoding_->textures[image];
  // Each of a model's maps stops at its own last level.
  if (std::ssize(texture.levels) == full_level_count(texture.size)) return mip;
  return std::min(mip, missing_mips(*encoding_->subject->images[image], texture) +
                           static_cast<int>(texture.levels.size()) - 1);
}

std::size_t Side::gpu_bytes() const {
  std::size_t total = 0;
  for (const auto& sampler : samplers_) total += sampler->gpu_bytes();
  return total;
}

std::string Side::title() const {
  std::vector<Spec> specs;
  if (preview_) {
    if (is_uniform(preview_->formats)) return title_of(preview_->sight.image);
    for (std::size_t i = 0; i < preview_->formats.size(); ++i) {
      const std::optional<MapFormat>& format = preview_->formats[i];
      specs.push_back(format ? format->spec : request_.subject->images[i]->stored->spec);
    }
    return names_of(specs) + " (preview)";
  }
  if (!encoding_) return "";
  for (const auto& texture : encoding_->textures) specs.push_back(texture->spec);
  const bool one_request = is_uniform(encoding_->asked);
  if (one_request && !is_packed(encoding_->asked) &&
      (encoding_->asked[0] || std::ranges::count(specs, specs[0]) == std::ssize(specs)))
    return title_of(0);
  return fmt::format("{} {}in {}{}", names_of(specs), is_packed(encoding_->asked) ? "packed " : "",
                     byte_count_text(static_cast<double>(encoding_->gpu_bytes)),
                     one_request && !encoding_->asked[0] ? " (file)" : "");
}

std::string Side::title_of(int image) const {
  if (preview_) return preview_->judged().spec.text() + " (preview)";
  if (!encoding_ || image >= std::ssize(encoding_->textures)) return "";
  const Spec& spec = encoding_->textures[image]->spec;
  if (!encoding_->asked[image]) return spec.text() + " (file)";
  return encoding_->asked[image]->spec != Spec()              ? spec.text()
         : lacks_original(*encoding_->subject->images[image]) ? "decoded file"
                                                              : "original";
}

}  // namespace wavetex::app
