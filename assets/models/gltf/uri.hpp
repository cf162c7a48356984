#pragma once

#include <string>
#include <string_view>

#include "wavetex/texture.hpp"

// URIs, by RFC 3986 and RFC 2397.

namespace wavetex::gltf {

[[nodiscard]] bool is_data_uri(std::string_view uri);
/// Whatever its media type. Throws Error{corrupt} if it is damaged.
[[nodiscard]] Bytes data_of(std::string_view uri);

/// The path in a relative or `file:` URI, still percent-encoded. Throws Error{unsupported} for one that leads
/// to another machine.
[[nodiscard]] std::string_view local_path(std::string_view uri);
/// A `%` that starts no escape stays.
[[nodiscard]] std::string percent_decoded(std::string_view text);

}  // namespace wavetex::gltf
