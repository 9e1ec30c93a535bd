package mapfile

// Text numbers a string of a Texts. The empty string is 0.
type Text int32

// Texts holds strings end to end.
type Texts struct {
	Bytes []byte
	// Ends[t-1] is where text t ends.
	Ends []uint32
}

// Raw returns a text's bytes, which must not be changed or outlive the file.
func (t *Texts) Raw(text Text) []byte {
	switch text {
	case 0:
		return nil
	case 1:
		return t.Bytes[:t.Ends[0]]
	}
	return t.Bytes[t.Ends[text-2]:t.Ends[text-1]]
}

// Get returns a copy of a text.
func (t *Texts) Get(text Text) string { return string(t.Raw(text)) }

// TextBuilder gathers Texts, and stores each string once.
type TextBuilder struct {
	Texts
	numbers map[string]Text
}

// Add returns the string's number.
func (b *TextBuilder) Add(text string) Text {
	if number, known := b.numbers[text]; known || text == "" {
		return number
	}
	if b.numbers == nil {
		b.numbers = map[string]Text{}
	}
	b.Bytes = append(b.Bytes, text...)
	b.Ends = append(b.Ends, uint32(len(b.Bytes)))
	b.numbers[text] = Text(len(b.Ends))
	return Text(len(b.Ends))
}
