package plots

import (
	"bytes"
	_ "embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"image/png"
	"io"
	"strings"

	"github.com/ipmbench/ipmbench/plots/internal/analysis"
	"github.com/ipmbench/ipmbench/plots/internal/figures"
	"github.com/ipmbench/ipmbench/plots/internal/words"
)

var (
	//go:embed assets/page.html
	pageTemplate string
	//go:embed assets/page.css
	pageStyle template.CSS
	//go:embed assets/page.js
	pageScript template.JS
)

// page is what the template shows. The template escapes all of it but the
// style, the script and the pictures, which hold no text from outside.
type page struct {
	Scope                        string
	Findings                     []analysis.Finding
	Caveats, FailureCounts       []string
	Methods                      []fact
	Tables                       []table
	Pictures                     []picture
	Instances, Failures, Sources listing
	Origins                      []origin
	Style                        template.CSS
	Script                       template.JS
}

func writePage(w io.Writer, s *analysis.Study, tables []table, pictures []picture) error {
	t, err := template.New("page").Funcs(template.FuncMap{"estimate": splitEstimate}).Parse(pageTemplate)
	if err != nil {
		return err
	}
	p := page{
		Scope: fmt.Sprintf("%s on %s, from %s.", words.Count(len(s.Methods), "method"),
			words.Count(len(s.Instances), "instance"), words.Count(len(s.Results.Records), "record")),
		Findings: s.Findings(), Caveats: s.Caveats(), FailureCounts: failureLines(s),
		Methods: descriptions(s.Results), Tables: tables, Pictures: pictures,
		Instances: instanceListing(s), Failures: failureListing(s), Sources: sourceListing(s.Results),
		Style: pageStyle, Script: pageScript,
	}
	for i := range s.Results.Runs {
		p.Origins = append(p.Origins, originOf(&s.Results.Runs[i]))
	}
	return t.Execute(w, p)
}

// splitEstimate parts a number from the interval in brackets after it.
func splitEstimate(text string) cell {
	if value, interval, ok := strings.Cut(text, " ("); ok {
		return cell{Text: value, Small: "(" + interval}
	}
	return cell{Text: text}
}

// picture is a figure ready to embed.
type picture struct {
	Description   string
	Width, Height int
	// Wide is the PNG. Narrow is the figure laid out again for a phone, if that is cheap.
	Wide, Narrow template.HTMLAttr
	png          []byte
}

func newPicture(f figures.Named, pairs int) (p picture, err error) {
	if p.png, err = f.Render("png"); err != nil {
		return p, err
	}
	size, err := png.DecodeConfig(bytes.NewReader(p.png))
	if err != nil {
		return p, err
	}
	p.Description = strings.TrimSpace(f.Title + ". " + f.Subtitle)
	p.Width, p.Height = size.Width*2/3, size.Height*2/3 // from 144 to 96 pixels an inch
	p.Wide = dataAttribute("src", "image/png", p.png)

	// SVG costs little to make, but grows with every marker.
	const mostPairs, phoneWidth = 2000, 380
	if pairs <= mostPairs {
		f.Columns, f.Width = 1, phoneWidth
		svg, err := f.Render("svg")
		if err != nil {
			return p, err
		}
		p.Narrow = dataAttribute("srcset", "image/svg+xml", svg)
	}
	return p, nil
}

func dataAttribute(name, mediaType string, data []byte) template.HTMLAttr {
	return template.HTMLAttr(name + `="data:` + mediaType + ";base64," + base64.StdEncoding.EncodeToString(data) + `"`)
}
