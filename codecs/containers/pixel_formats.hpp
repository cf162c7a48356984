#pragma once

#include <cstdint>
#include <optional>

#include "codecs/containers/channel_masks.hpp"
#include "codecs/containers/container.hpp"
#include "codecs/containers/float_texels.hpp"
#include "codecs/core/format.hpp"

// From the numbers that the standard containers name formats by, to the formats' own StandardForms, and back.

namespace wavetex {

/// The systems of numbers.
enum class Naming { dxgi, opengl, vulkan, pvr };

/// The blocks of a format that wavetex reads but does not have, and how to turn a level into one that it has.
struct ForeignBlocks {
  BlockLayout layout;
  Bytes (*convert)(ByteSpan blocks, Extent size) = nullptr;
  bool is_signed = false;
};

/// How a file's texels are stored.
struct PixelFormat {
  /// What they open as.
  Spec spec;
  ColourSpace colour_space = ColourSpace::linear;
  /// One of these is set if they must be converted.
  std::optional<ChannelMasks> channels{};
  std::optional<ForeignBlocks> blocks{};
  std::optional<FloatTexels> floats{};

  /// As the file has them, or for a supercompressed format as they are once unpacked.
  [[nodiscard]] BlockLayout layout() const;
};

[[nodiscard]] PixelFormat pixel_format_of(const ChannelMasks& channels,
                                          ColourSpace colour_space = ColourSpace::linear);
[[nodiscard]] PixelFormat pixel_format_of(const FloatTexels& floats);
/// Throws Error{unsupported}, with the format's name where it is a known one.
[[nodiscard]] PixelFormat pixel_format_named(Naming naming, std::uint32_t number);

[[nodiscard]] inline bool is_uncompressed(const StandardForm& form) { return form.gpu.block == Extent{1, 1}; }
/// Of an HDR form, whether graphics APIs take its floats to have a sign.
[[nodiscard]] inline bool has_signed_floats(const StandardForm& form) {
  return form.gpu.name.find("SFLOAT") != std::string::npos;
}
/// Of an uncompressed form.
[[nodiscard]] inline std::uint32_t channel_bytes(const StandardForm& form) {
  return static_cast<std::uint32_t>(form.gpu.block_bytes / std::ssize(form.sample_channels));
}

/// Whether its values run from -1 to 1.
[[nodiscard]] bool has_signed_integers(const StandardForm& form);

/// The linear form's number if there is none for sRGB, and nothing if that system does not know the form.
[[nodiscard]] std::optional<std::uint32_t> number_of(Naming naming, const StandardForm& form,
                                                     ColourSpace colour_space = ColourSpace::linear);
/// Whether that system has a number for the format.
[[nodiscard]] bool is_named(Naming naming, const Spec& spec);
/// Whether any texel needs the form with alpha, of a format that also has an opaque one.
[[nodiscard]] bool uses_transparency(std::span<const Texture> images);
/// The form to write: the opaque one where it will do and has a number.
[[nodiscard]] const StandardForm& form_to_write(Naming naming, const SetView& set);
/// Whether `form` makes transparent some texels that the set's own form shows as opaque.
[[nodiscard]] bool uncovers_transparency(const StandardForm& form, const SetView& set);

}  // namespace wavetex
