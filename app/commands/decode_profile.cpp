#include "app/commands/decode_profile.hpp"

#include <algorithm>
#include <string>
#include <vector>

#include "app/output/messages.hpp"
#include "assets/subject.hpp"
#include "codecs/containers/container.hpp"
#include "codecs/containers/marks.hpp"
#include "codecs/core/fail.hpp"
#include "codecs/core/file_io.hpp"
#include "codecs/image/profiles/conversion.hpp"

namespace wavetex::app {
namespace {

/// This spares an ordinary picture from being read again for its role.
bool is_srgb_picture(ByteSpan file) {
  try {
    return !as_foreign(find_profile(file), ColourSpace::srgb);
  } catch (const Error&) {
    return false;
  }
}

}  // namespace

void settle_profile(Texture& texture, ByteSpan file, const Arguments& arguments) {
  const bool converts = arguments.overrides.to_srgb;
  const bool is_picture = !container_of(file);
  if (is_picture ? is_srgb_picture(file) : !converts || texture.description.primaries == srgb_primaries)
    return;

  const std::string name = to_utf8(arguments.inputs[0]);
  std::vector<std::string> warnings;
  const SourceImage source = is_picture ? read_source(name, file, {}, arguments.overrides, warnings)
                                        : decoded_source(name, file, texture, arguments.overrides, warnings);
  std::ranges::for_each(warnings, print_warning);
  if (source.foreign_profile.empty()) return;
  const bool moves_blocks = container_named(extension_of(arguments.output)) != nullptr;
  if (!converts) {
    if (moves_blocks) texture.description.primaries = source.description.primaries;
    return;
  }
  if (!is_picture && moves_blocks) {
    fail(ErrorKind::usage,
         "blocks are moved as they are, and cannot be converted from {}; use encode --to-srgb",
         source.foreign_profile);
  }
  const Spec plain(!source.hdr_levels.empty() ? "rgba16f" : !source.deep_levels.empty() ? "rgba16" : "rgba8");
  texture = encode(source.image, plain, source.described({.mips = texture.levels.size() > 1}));
}

}  // namespace wavetex::app
