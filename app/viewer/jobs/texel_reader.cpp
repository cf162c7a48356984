#include "app/viewer/jobs/texel_reader.hpp"

#include <utility>

namespace wavetex::app {

void TexelReader::follow(const std::shared_ptr<const Texture>& texture, int level) {
  if (texture == texture_ && level == level_) return;
  texture_ = texture;
  level_ = level;
  texels_.reset();
  if (!texture) return worker_.cancel();
  worker_.start("Decoding", [this, texture, level](const Worker::Link& link) {
    TexelValues values{decode(*texture, level),
                       is_hdr(texture->spec) ? decode_hdr(*texture, level) : HdrImage()};
    link.deliver([this, texels = std::move(values)](State&) mutable { texels_ = std::move(texels); });
  });
}

}  // namespace wavetex::app
