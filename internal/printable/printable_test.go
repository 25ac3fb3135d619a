package printable

import "testing"

func TestLineAndLines(t *testing.T) {
	const text = "é\xe9\x1b[2J\u009b\u202e\tb\r\nc\\"
	if got, want := Line(text), `é\xe9\x1b[2J\u009b\u202e\tb\r\nc\`; got != want || Line(got) != got {
		t.Errorf("Line gave %s, want %s", got, want)
	}
	if got, want := Lines(text), `é\xe9\x1b[2J\u009b\u202e    b`+"\nc\\"; got != want {
		t.Errorf("Lines gave %s, want %s", got, want)
	}
}
