#include "app/viewer/stage/live_stage.hpp"

#include <utility>

namespace wavetex::app {

void LiveStage::prepare_reel() {
  const auto show = [this](const std::shared_ptr<const Reel>& reel) {
    streaming_ = make_streaming_scene(scene_, device_, reels_[reel->format()] = reel);
    drawn_.reset();
  };
  worker_.cancel();
  if (reels_.contains(streaming_settings_.format)) return show(reels_[streaming_settings_.format]);
  worker_.start("Writing the frames", [show, scene = scene_,
                                       settings = streaming_settings_](const Worker::Link& link) {
    const Footage footage = footage_for(scene, settings.inputs, settings.generated_size, settings.to_srgb);
    link.deliver(
        [show, reel = std::make_shared<const Reel>(footage, settings.format, settings.gst,
                                                   link.encode_options({scene}))](State&) { show(reel); });
  });
}

void LiveStage::follow(State& state) {
  const SceneKind kind = find_scene(state.scene).kind;
  const bool new_scene = std::exchange(scene_, state.scene) != state.scene;
  StreamingSettings same_format = streaming_settings_;
  same_format.format = state.streaming.format;
  if (new_scene || same_format != state.streaming) {
    reels_.clear();
    loads_.clear();
  }
  if (new_scene) {
    worker_.cancel();
    encoding_.reset();
    streaming_.reset();
    drawn_.reset();
  }
  const bool encoding_changed =
      std::exchange(encoding_settings_, state.scene_encoding()) != state.scene_encoding();
  const bool streaming_changed = std::exchange(streaming_settings_, state.streaming) != state.streaming;
  if (new_scene || streaming_changed) state.notices.withdraw(worker_);
  if (kind == SceneKind::streaming && (new_scene || streaming_changed)) prepare_reel();
  if (kind != SceneKind::encoding || !(new_scene || encoding_changed)) return;
  encoding_ = make_encoding_scene(scene_, device_, state.scene_encoding());
  drawn_.reset();
  for (Compressor* compressor : {&encoding_->compressor(), encoding_->beside()}) {
    const BlockEncoder* encoder = compressor ? compressor->encoder() : nullptr;
    if (encoder && !encoder->notice().empty()) state.notices.warn(encoder->notice());
  }
}

bool LiveStage::is_stopped() const {
  return !scene_.empty() && find_scene(scene_).kind == SceneKind::streaming && !worker_.busy() &&
         !reels_.contains(streaming_settings_.format);
}

void LiveStage::retry() {
  if (is_stopped()) prepare_reel();
}

void LiveStage::draw(const Camera& camera, Extent size) {
  LiveScene* scene = encoding_ ? static_cast<LiveScene*>(encoding_.get()) : streaming_.get();
  if (!scene || (drawn_ == camera && target_.size() == size)) return;
  if (target_.size() != size) target_ = gl::RenderTarget(size);
  drawn_ = camera;
  scene->draw(camera, target_);
  if (streaming_) loads_[streaming_->reel().format()] = streaming_->figures();
}

}  // namespace wavetex::app
