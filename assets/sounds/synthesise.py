"""Writes the WAV files in this folder: python assets/sounds/synthesise.py"""

import math
import random
import struct
import wave
from pathlib import Path

RATE_HZ = 16_000
# A struck gong's partials are not harmonics: (ratio to the lowest, strength).
GONG = ((1.0, 1.0), (2.02, 0.5), (2.76, 0.45), (4.07, 0.2))


def gong(length_s, strikes, decay_s):
    """A bell hit at each (time in seconds, pitch in hertz)."""
    samples = [0.0] * int(length_s * RATE_HZ)
    for at_s, pitch_hz in strikes:
        first = int(at_s * RATE_HZ)
        for index in range(first, len(samples)):
            age_s = (index - first) / RATE_HZ
            samples[index] += sum(
                strength * math.exp(-age_s * ratio**0.5 / decay_s) * math.sin(math.tau * pitch_hz * ratio * age_s)
                for ratio, strength in GONG
            )
    return samples


def click(length_s, pitch_hz):
    noise = random.Random(1)
    times_s = (index / RATE_HZ for index in range(int(length_s * RATE_HZ)))
    return [
        math.exp(-t * 7 / length_s) * (noise.uniform(-0.6, 0.6) + math.sin(math.tau * pitch_hz * t)) for t in times_s
    ]


def motor(length_s):
    """A relay picks up, and the machine runs up to speed and down again."""
    noise, angle, samples = random.Random(2), 0.0, []
    for index in range(int(length_s * RATE_HZ)):
        t = index / RATE_HZ
        speed = min(1, t / 0.2, (length_s - t) / 0.25)
        angle += math.tau * (50 + 60 * speed) / RATE_HZ
        hum = math.sin(angle) + 0.5 * math.sin(2 * angle) + 0.25 * math.sin(7 * angle)
        samples.append(0.4 * speed * (hum + noise.uniform(-0.2, 0.2)))
    return click(0.06, 320) + samples


def write(name, samples, loudness):
    gain = loudness * 32767 / max(map(abs, samples))
    fade = min(len(samples) // 4, RATE_HZ // 10)
    levels = [round(sample * gain * min(1, (len(samples) - index) / fade)) for index, sample in enumerate(samples)]
    with wave.open(str(Path(__file__).with_name(f"{name}.wav")), "wb") as file:
        file.setparams((1, 2, RATE_HZ, 0, "NONE", ""))
        file.writeframes(struct.pack(f"<{len(levels)}h", *levels))


if __name__ == "__main__":
    write("train-announced", gong(1.6, [(0, 880), (0.3, 880), (0.6, 880)], 0.4), 0.6)
    write("alarm", gong(1.2, [(n / 22, 1560) for n in range(20)], 0.1), 0.6)
    write("telephone", gong(1.5, [(n / 25 + 0.2 * (n >= 12), (1040, 1310)[n % 2]) for n in range(24)], 0.14), 0.55)
    write("click", click(0.05, 1100), 0.35)
    write("points-motor", motor(1.3), 0.3)
