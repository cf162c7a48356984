#include "app/viewer/stage/live_stage.hpp"

#include <cmath>
#include <set>
#include <utility>

#include "codecs/image/hdr_range.hpp"

namespace wavetex::app {

void LiveStage::play_reels() {
  streaming_ = make_streaming_scene(scene_, device_, reels_.at(streaming_settings_.format));
  uncompressed_ = compares() ? make_streaming_scene(scene_, device_, reels_.at(StreamFormat::raw)) : nullptr;
  drawn_.reset();
}

void LiveStage::prepare_reels() {
  worker_.cancel();
  uncompressed_.reset();
  std::set<StreamFormat> missing{streaming_settings_.format};
  if (compares()) missing.insert(StreamFormat::raw);
  std::erase_if(missing, [this](StreamFormat format) { return reels_.contains(format); });
  if (missing.empty()) return play_reels();
  worker_.start("Writing the frames", [this, missing, known = footage_, scene = scene_,
                                       settings = streaming_settings_](const Worker::Link& link) {
    const auto footage = known ? known
                               : std::make_shared<const Footage>(footage_for(
                                     scene, settings.inputs, settings.generated_size, settings.to_srgb));
    std::map<StreamFormat, std::shared_ptr<const Reel>> reels;
    for (const StreamFormat format : missing)
      reels[format] =
          std::make_shared<const Reel>(*footage, format, settings.gst, link.encode_options({scene}));
    link.deliver([this, footage, reels](State&) {
      footage_ = footage;
      reels_.insert(reels.begin(), reels.end());
      play_reels();
    });
  });
}

void LiveStage::start_encoding(State& state) {
  EncodingSettings settings = encoding_settings_;
  // The wipe takes the place of a second format.
  if (state.live_view == LiveView::wipe) settings.beside.reset();
  encoding_ = make_encoding_scene(scene_, device_, settings);
  drawn_.reset();
  for (Compressor* compressor : {&encoding_->compressor(), encoding_->beside()}) {
    const BlockEncoder* encoder = compressor ? compressor->encoder() : nullptr;
    if (encoder && !encoder->notice().empty()) state.notices.warn(encoder->notice());
  }
  const Spec plain = draws_in_hdr(scene_) ? uncompressed_hdr_spec() : Spec();
  const EncodingSettings same{.spec = plain,
                              .interval = settings.interval,
                              .beside = settings.beside ? std::optional(plain) : std::nullopt};
  uncompressed_ = compares() ? make_encoding_scene(scene_, device_, same) : nullptr;
}

void LiveStage::follow(State& state) {
  const SceneKind kind = find_scene(state.scene).kind;
  const bool new_scene = std::exchange(scene_, state.scene) != state.scene;
  const bool new_view = std::exchange(view_, state.live_view) != state.live_view;
  StreamingSettings same_format = streaming_settings_;
  same_format.format = state.streaming.format;
  if (new_scene || same_format != state.streaming) {
    footage_ = nullptr;
    reels_.clear();
    loads_.clear();
  }
  if (new_scene) {
    worker_.cancel();
    encoding_.reset();
    streaming_.reset();
    uncompressed_.reset();
    drawn_.reset();
  }
  const bool encoding_changed =
      std::exchange(encoding_settings_, state.scene_encoding()) != state.scene_encoding();
  const bool streaming_changed = std::exchange(streaming_settings_, state.streaming) != state.streaming;
  if (new_scene || streaming_changed) state.notices.withdraw(worker_);
  if (kind == SceneKind::streaming && (new_scene || new_view || streaming_changed)) prepare_reels();
  if (kind == SceneKind::encoding && (new_scene || new_view || encoding_changed)) start_encoding(state);
}

bool LiveStage::is_stopped() const {
  return !scene_.empty() && find_scene(scene_).kind == SceneKind::streaming && !worker_.busy() &&
         (!reels_.contains(streaming_settings_.format) || (compares() && !uncompressed_));
}

void LiveStage::retry() {
  if (is_stopped()) prepare_reels();
}

void LiveStage::compare(const Look& look) {
  const auto [width, height] = look.size;
  uncompressed_->draw(look.camera, uncompressed_frame_);
  if (!psnr_ || !drawn_ || since_measured_.seconds() > 1) {
    psnr_ = psnr(uncompressed_frame_.colour().read(), frame_.colour().read());
    since_measured_.lap();
  }
  shown_.bind();
  if (look.view == LiveView::wipe) {
    const auto split = static_cast<int>(std::round(look.divider * static_cast<float>(width)));
    glEnable(GL_SCISSOR_TEST);
    glScissor(0, 0, split, height);
    draw_picture(device_, frame_.colour(), {0, 0}, {width, height});
    glScissor(split, 0, width - split, height);
    draw_picture(device_, uncompressed_frame_.colour(), {0, 0}, {width, height});
    glDisable(GL_SCISSOR_TEST);
    return;
  }
  const auto program = device_.screen_program_in(
      "scenes/present.frag", "#define ERROR_VIEW 1\n#define OVERLAY 0\n#define CHANNEL 0\n");
  program->set("gain", look.gain);
  frame_.colour().bind(0);
  uncompressed_frame_.colour().bind(1);
  device_.draw_screen(*program);
}

void LiveStage::draw(const State& state, Extent size) {
  LiveScene* scene = encoding_ ? static_cast<LiveScene*>(encoding_.get()) : streaming_.get();
  const Look look{state.camera, size, view_, state.divider, state.gain};
  if (!scene || drawn_ == look) return;
  for (gl::RenderTarget* target : {&frame_, &uncompressed_frame_, &shown_}) {
    if (target->size() != size) *target = gl::RenderTarget(size);
  }
  scene->draw(state.camera, uncompressed_ ? frame_ : shown_);
  uncompressed_ ? compare(look) : psnr_.reset();
  drawn_ = look;
  if (streaming_) loads_[streaming_->reel().format()] = streaming_->figures();
}

}  // namespace wavetex::app
