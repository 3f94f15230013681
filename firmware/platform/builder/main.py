"""PlatformIO's build, from the same recipe that `lessico emulate` compiles."""

from pathlib import Path

from SCons.Script import AlwaysBuild, Default, DefaultEnvironment

from lessico_tools.device import containers
from lessico_tools.device.boards import load_board
from lessico_tools.device.toolchain import firmware_recipe, flash_content

env = DefaultEnvironment()
root = Path(env.subst("$PROJECT_DIR")).parent
name, *variants = env["PIOENV"].split("-")
board = load_board(name, root)
recipe = firmware_recipe(board, root, spotting="spotting" in variants)

env.Replace(CC="arm-none-eabi-gcc", LINK="$CC", CCFLAGS=recipe.compile_flags)
env.Replace(LINKFLAGS=recipe.link_flags)
env.ProcessFlags(env.get("BUILD_FLAGS"))
objects = [
    env.Object(f"$BUILD_DIR/{source.relative_to(root).with_suffix('.o')}", str(source))
    for source in recipe.sources
]
program = env.Program("$BUILD_DIR/firmware.elf", objects)


def convert(target: list[object], source: list[object], env: object) -> None:
    path, data = Path(str(target[0])), flash_content(board, Path(str(source[0])))
    if path.suffix != ".bin":
        data = containers.addressed(path.suffix, data, board.code_address, board.uf2_family)
    path.write_bytes(data)


endings = sorted({".bin", ".hex", board.loader_file or ".hex"})
copies = [env.Command(f"$BUILD_DIR/firmware{ending}", program, convert) for ending in endings]
env.AddPostAction(program, "arm-none-eabi-size $TARGET")
Default(copies)

if board.openocd:
    scripts = " ".join(f"-f {script}" for script in board.openocd)
    upload = f'openocd {scripts} -c "program {{$SOURCE}} verify reset exit"'
    AlwaysBuild(env.Alias("upload", program, upload))
