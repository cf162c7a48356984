#include "codecs/core/bytes.hpp"

#include <cmath>

#include "codecs/core/fail.hpp"
#include "codecs/core/maths.hpp"

namespace wavetex {

ByteSpan ByteReader::take(std::uint64_t count) {
  if (count > remaining()) {
    fail(ErrorKind::truncated, "the {} is truncated: {} bytes are needed at offset {}, and {} are left",
         what_, count, position_, remaining());
  }
  const ByteSpan result = bytes_.subspan(position_, count);
  position_ += count;
  return result;
}

void ByteReader::seek(std::uint64_t position) {
  position_ = 0;
  skip(position);
}

void ByteReader::expect_end() const {
  if (remaining() != 0)
    fail(ErrorKind::corrupt, "the {} is damaged: {} bytes follow its end", what_, remaining());
}

float ByteReader::f32(float limit) {
  const auto value = read<float>();
  if (!(std::abs(value) <= limit))
    fail(ErrorKind::corrupt, "the {} is damaged: {} is out of range", what_, value);
  return value;
}

int ByteReader::u8_within(int lowest, int highest, std::string_view name) {
  const int value = u8();
  if (value < lowest || value > highest) {
    fail(ErrorKind::corrupt, "the {} is damaged: its {} is {}, not {} to {}", what_, name, value, lowest,
         highest);
  }
  return value;
}

void ByteWriter::append(ByteSpan bytes) { bytes_.insert(bytes_.end(), bytes.begin(), bytes.end()); }

void ByteWriter::align(std::size_t alignment) { bytes_.resize(round_up(bytes_.size(), alignment)); }

}  // namespace wavetex
