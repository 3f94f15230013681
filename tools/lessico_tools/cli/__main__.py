from lessico_tools.cli import main

main()
