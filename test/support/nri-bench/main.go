// Both sides of NRI from its own Go library, for test/bench/hook.ts.
package main

import (
	"log"
	"os"

	"github.com/sirupsen/logrus"
)

func main() {
	logrus.SetLevel(logrus.FatalLevel)
	sides := map[string]func(socket string) error{"runtime": runRuntime, "plugin": runPlugin}
	if len(os.Args) != 3 || sides[os.Args[1]] == nil {
		log.Fatal("usage: nri-bench runtime|plugin SOCKET")
	}
	if err := sides[os.Args[1]](os.Args[2]); err != nil {
		log.Fatal(err)
	}
}
