package document

import (
	"bytes"
	"compress/gzip"
	"io"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Unzip returns the data, unpacked if it is gzip. It closes the report if either form is over a number of bytes.
func Unzip(data []byte, most int64, report *Report) []byte {
	if int64(len(data)) > most {
		report.Close(TooLarge, "", "the document has %d bytes, over the limit of %d", len(data), most)
		return nil
	}
	if !bytes.HasPrefix(data, []byte{0x1f, 0x8b}) {
		return data
	}
	// Small results are kept from the first pass. Larger ones are measured first, so that a document that is refused
	// costs no memory, and one that is accepted is allocated once.
	const small = 16 << 20
	var unpacked bytes.Buffer
	size, err := gunzip(&unpacked, data, min(most, small)+1)
	if err == nil && size > small {
		if size, err = gunzip(io.Discard, data, max(most+1, most)); err == nil && size <= most {
			unpacked = *bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
			_, err = gunzip(&unpacked, data, size)
		}
	}
	switch {
	case err != nil:
		report.Close(Unreadable, "", "the gzip data is damaged: %s", err)
	case size > most:
		report.Close(TooLarge, "", "the document unpacks to more than the limit of %d bytes", most)
	default:
		return unpacked.Bytes()
	}
	return nil
}

func gunzip(w io.Writer, data []byte, most int64) (int64, error) {
	reader, err := gzip.NewReader(bytes.NewReader(data))
	if err != nil {
		return 0, err
	}
	return io.Copy(w, io.LimitReader(reader, most))
}

var wideEncodings = []struct {
	mark     string
	encoding encoding.Encoding
}{
	{"\xff\xfe\x00\x00", utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)},
	{"\x00\x00\xfe\xff", utf32.UTF32(utf32.BigEndian, utf32.UseBOM)},
	{"\xff\xfe", unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)},
	{"\xfe\xff", unicode.UTF16(unicode.BigEndian, unicode.UseBOM)},
}

// UTF8 converts text from UTF-16 or UTF-32 and drops its byte-order mark. It leaves other data as it is.
func UTF8(data []byte) []byte {
	if wide := wideEncoding(data); wide != nil {
		if converted, err := wide.NewDecoder().Bytes(data); err == nil {
			data = converted
		}
	}
	for bytes.HasPrefix(data, []byte("\ufeff")) {
		data = data[len("\ufeff"):]
	}
	return data
}

func wideEncoding(data []byte) encoding.Encoding {
	for _, wide := range wideEncodings {
		if bytes.HasPrefix(data, []byte(wide.mark)) {
			return wide.encoding
		}
	}
	// Without a mark, UTF-16 shows by the zero in every other byte of Latin text.
	sample := data[:min(len(data), 256)]
	var zeros [2]int
	for i, c := range sample {
		if c == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case zeros[1] > len(sample)/4 && zeros[0] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case zeros[0] > len(sample)/4 && zeros[1] == 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}
