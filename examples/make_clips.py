"""Makes the synthetic example clips with flite. No person speaks in them."""

import subprocess
from pathlib import Path

CLIPS = {
    "clips/lights_on": ("lights on", "rms"),
    "clips/kitchen": ("kitchen", "slt"),
    "clips/channel_12": ("channel twelve", "awb"),
    "clips/not_listed": ("photograph", "rms"),
    "sentences/forty_percent": ("set the kitchen to forty percent", "rms"),
    "sentences/woken": ("hey computer, turn off the lounge lights", "rms"),
    "running/sentence": ("she went into the kitchen and turned the lights on", "rms"),
    "running/digits": ("three five nine", "slt"),
}

if __name__ == "__main__":
    for name, (text, voice) in CLIPS.items():
        path = Path(__file__).parent / f"{name}.wav"
        subprocess.run(["flite", "-voice", voice, "-t", text, "-o", path], check=True)
