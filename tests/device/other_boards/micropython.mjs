// MicroPython's own WebAssembly build:  node micropython.mjs NODE_MODULES SCRIPT < bytes
//
// A stand-in for `machine` gives the script the bytes, a few at a time, and prints what it does.
import fs from "fs";
import { pathToFileURL } from "url";

const [modules, script] = process.argv.slice(2);
const path = `${modules}/@micropython/micropython-webassembly-pyscript/micropython.mjs`;
const python = await (await import(pathToFileURL(path))).loadMicroPython();
python.FS.writeFile("received", fs.readFileSync(0));
python.FS.writeFile(
  "machine.py",
  `Pin = int
class Finished(Exception):
    pass
class UART:
    def __init__(self, number, baudrate, tx, rx):
        self.file = open("received", "rb")
    def read(self):
        if data := self.file.read(7):
            return data
        raise Finished
    def write(self, data):
        print("sent", data)
class PWM:
    def __init__(self, pin, freq, duty_u16):
        pass
    def duty_u16(self, duty):
        print("duty", duty)
`,
);
python.FS.writeFile("example.py", fs.readFileSync(script));
python.runPython("import machine\ntry:\n    import example\nexcept machine.Finished:\n    pass");
