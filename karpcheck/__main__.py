from karpcheck.cli import main

main()
