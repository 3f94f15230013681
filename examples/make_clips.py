"""Makes the synthetic example clips with flite. No person speaks in them."""

import subprocess
from pathlib import Path

CLIPS = {
    "lights_on": ("lights on", "rms"),
    "kitchen": ("kitchen", "slt"),
    "channel_12": ("channel twelve", "awb"),
    "not_listed": ("photograph", "rms"),
}

if __name__ == "__main__":
    for name, (text, voice) in CLIPS.items():
        path = Path(__file__).parent / "clips" / f"{name}.wav"
        subprocess.run(["flite", "-voice", voice, "-t", text, "-o", path], check=True)
