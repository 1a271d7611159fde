"""Passes a modem's signal through a link's paths, as the taps of a Watterson channel (Watterson et al. 1970)."""

import numpy as np
from numpy.typing import NDArray

import hfray

RATE_HZ = 2400
SAMPLES = 300 * RATE_HZ

Samples = NDArray[np.complexfloating]


def fading(spread_hz: float, random: np.random.Generator) -> Samples:
    """A Rayleigh gain of mean power 1, whose spectrum is a Gaussian with two deviations of `spread_hz`."""
    spectrum = np.exp(-2 * (np.fft.fftfreq(SAMPLES, 1 / RATE_HZ) / spread_hz) ** 2)
    noise = random.normal(size=SAMPLES) + 1j * random.normal(size=SAMPLES)
    return np.fft.ifft(noise * np.sqrt(spectrum / (2 * spectrum.sum())), norm="forward")


def through(paths: hfray.answers.LinkPathTable, sent: Samples, random: np.random.Generator) -> Samples:
    """What a signal of mean power 1 brings to the receiver, in √W. Delays count from the first path."""
    offsets_hz, times_s = np.fft.fftfreq(SAMPLES, 1 / RATE_HZ), np.arange(SAMPLES) / RATE_HZ
    spectrum, received = np.fft.fft(sent), np.zeros(SAMPLES, complex)
    delays_s = (paths.delay_ms - paths.delay_ms.min()) / 1000
    taps = zip(delays_s, paths.received_power_dbw, paths.doppler_hz, paths.doppler_spread_hz, strict=True)
    for delay_s, power_dbw, shift_hz, spread_hz in taps:
        delayed = np.fft.ifft(spectrum * np.exp(-2j * np.pi * offsets_hz * delay_s))
        gain = 10 ** (power_dbw / 20) * fading(spread_hz, random) * np.exp(2j * np.pi * shift_hz * times_s)
        received += gain * delayed
    return received


if __name__ == "__main__":
    link = hfray.link(
        tx="IO91",
        rx="JP99",
        time="2025-03-15T16:00Z",
        f107=150,
        kp=4,
        frequency_mhz=12,
        tx_antenna="yagi",
        rx_antenna="dipole",
        doppler=True,
    )
    paths = link.frequencies[0].paths
    for path in paths:
        print(
            f"{path.name:>8} {path.mode}: {path.delay_ms:6.3f} ms, {path.received_power_dbw:6.1f} dBW, "
            f"shift {path.doppler_hz:+.3f} Hz, spread {path.doppler_spread_hz} Hz"
        )
    random = np.random.default_rng(1)
    symbols = np.exp(2j * np.pi * random.integers(8, size=SAMPLES) / 8)  # 8-PSK, one sample to a symbol
    power_w = abs(through(paths, symbols, random)) ** 2
    deep, high = 10 * np.log10(np.percentile(power_w.reshape(-1, RATE_HZ // 50).mean(axis=1), [1, 99]))
    print(f"Received {10 * np.log10(power_w.mean()):.1f} dBW in the mean, fading from {deep:.1f} to {high:.1f}")
