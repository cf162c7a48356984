#include <string>

#include "app/commands/inputs.hpp"
#include "app/exporting/export_texture.hpp"
#include "app/output/messages.hpp"
#include "codecs/containers/container.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/file_io.hpp"

namespace wavetex::app {

ExitStatus export_command(const Arguments& arguments) {
  const std::string input = to_utf8(arguments.inputs[0]);
  const Bytes file = read_file(arguments.inputs[0]);
  const StoredTexture stored = about(input, [&] { return read_texture(file, arguments.load); });
  const Texture& texture = stored.texture;
  if (stored.faces * stored.layers > 1) {
    print_warning(fmt::format(
        "{}: a sampler is of one image, here face {} of layer {}; --face and --layer choose another", input,
        arguments.load.face, arguments.load.layer));
  }
  const SamplerOptions options = arguments.sampler_options(texture.spec, Filtering::trilinear);
  about(input,
        [&] { export_texture(texture, options, arguments.language, arguments.inputs[0], arguments.output); });
  if (options.filtering == Filtering::anisotropic && options.decoding.when == Decode::sample)
    print_warning(std::string(trilinear_fallback));
  return ExitStatus::done;
}

}  // namespace wavetex::app
