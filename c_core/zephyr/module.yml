name: lessico
build:
  cmake: .
  kconfig: zephyr/Kconfig
