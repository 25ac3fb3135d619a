package plots_test

import (
	"context"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/chromedp"

	"github.com/ipmbench/ipmbench/bench"
	"github.com/ipmbench/ipmbench/plots"
)

// startBrowser starts a headless Chromium that makes no requests of its own.
func startBrowser(t *testing.T) context.Context {
	t.Helper()
	var path string
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		if found, err := exec.LookPath(name); err == nil && path == "" {
			path = found
		}
	}
	if path == "" {
		t.Skip("chromium is not on the PATH")
	}
	options := []chromedp.ExecAllocatorOption{
		chromedp.ExecPath(path),
		chromedp.WindowSize(1280, 900),
		chromedp.WSURLReadTimeout(2 * time.Minute),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0), // root cannot start it otherwise
	}
	for _, flag := range []string{
		"headless", "disable-gpu", "disable-quic", "no-first-run", "disable-dev-shm-usage",
		"disable-background-networking", "disable-component-update", "disable-sync",
	} {
		options = append(options, chromedp.Flag(flag, true))
	}
	ctx, stopClock := context.WithTimeout(context.WithoutCancel(t.Context()), 5*time.Minute)
	t.Cleanup(stopClock)
	ctx, stopBrowser := chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(stopBrowser)
	ctx, closeTab := chromedp.NewContext(ctx)
	t.Cleanup(closeTab)
	if err := chromedp.Do(ctx); err != nil {
		t.Fatalf("starting %s: %v", path, err)
	}
	return ctx
}

// visit is a report open in the browser.
type visit struct {
	*testing.T
	ctx context.Context
}

// open shows a report. When the test ends it checks that the console stayed
// silent, and that nothing was requested but the page and what it embeds.
func open(ctx context.Context, t *testing.T, r *bench.Results) visit {
	t.Helper()
	path := filepath.ToSlash(filepath.Join(writeReport(t, r, plots.Options{}), "index.html"))
	page := (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(path, "/")}).String()
	v := visit{t, ctx}
	messages, requests := chromedp.Console(ctx), chromedp.Events(ctx, network.RequestWillBeSent)
	v.do(chromedp.Navigate(page))
	t.Cleanup(func() {
		// One last message and request show that all earlier ones have arrived.
		const last = "data:,last"
		evaluate[bool](v, fmt.Sprintf(`console.log(%q); fetch(%[1]q); true`, last))
		for m, err := range messages {
			if err != nil {
				t.Fatal(err)
			}
			if m.Text == last {
				break
			}
			t.Errorf("the console says: %v", m)
		}
		for event, err := range requests {
			if err != nil {
				t.Fatal(err)
			}
			address := event.Request.URL
			if address == last {
				break
			}
			if address != page && !strings.HasPrefix(address, "data:") {
				t.Errorf("the page requested %s", address)
			}
		}
	})
	return v
}

func (v visit) do(steps ...chromedp.Action[chromedp.Void]) {
	v.Helper()
	if err := chromedp.Do(v.ctx, steps...); err != nil {
		v.Fatal(err)
	}
}

func evaluate[T any](v visit, expression string) T {
	v.Helper()
	value, err := chromedp.Run(v.ctx, chromedp.Evaluate[T](expression))
	if err != nil {
		v.Fatal(err)
	}
	return value
}

func (v visit) sortBy(column int) {
	v.Helper()
	v.do(chromedp.Click(fmt.Sprintf("#instance-table th:nth-child(%d) button", column)))
}

func (v visit) names(table string) []string {
	v.Helper()
	return evaluate[[]string](v, `[...document.querySelectorAll("`+table+` tbody tr")].map(row => row.cells[0].textContent)`)
}

func (v visit) expectRows(table, want string) {
	v.Helper()
	if got := strings.Join(v.names(table), " "); got != want {
		v.Errorf("%s shows %q, want %q", table, got, want)
	}
}

func (v visit) expectToFit(width int64) {
	v.Helper()
	v.do(chromedp.EmulateViewport(width, 900))
	if got := evaluate[int64](v, `document.documentElement.scrollWidth`); got > width {
		v.Errorf("the page is %d pixels wide in a window of %d", got, width)
	}
	if _, err := chromedp.Run(v.ctx, chromedp.Poll[bool](`[...document.images].filter(i => i.complete && i.naturalWidth).length === 6`,
		chromedp.WithPollingTimeout(time.Minute))); err != nil {
		v.Errorf("the six plots did not load: %v", err)
	}
}

func TestPageInABrowser(t *testing.T) {
	ctx := startBrowser(t)
	const instances, failures, alphaTime = "#instance-table", "#failure-table", 6

	t.Run("sorts and filters", func(t *testing.T) {
		v := open(ctx, t, small())
		v.sortBy(1)
		v.expectRows(instances, "p1 p2 p3 p4 p10")
		v.sortBy(alphaTime) // 10 ms, 90 ms, 490 ms, 2.97 s, and a failure
		v.expectRows(instances, "p2 p1 p4 p3 p10")
		v.sortBy(alphaTime)
		v.expectRows(instances, "p3 p4 p1 p2 p10")
		v.do(chromedp.Click(instances + " input[type=checkbox]"))
		v.expectRows(instances, "p4 p10")
		v.do(chromedp.SendKeys(instances+" input[type=search]", "P1"))
		v.expectRows(instances, "p10")
		v.do(chromedp.SendKeys(failures+" input[type=search]", "beta gap"))
		v.expectRows(failures, "p4")
		v.expectToFit(375)
		v.expectToFit(1280)
	})

	t.Run("shows names as text", func(t *testing.T) {
		v := open(ctx, t, hostileResults())
		if names := v.names(instances); len(names) != 3 || !strings.HasPrefix(names[0], `=1+1</td></template></script><img src=x`) {
			t.Errorf("the rows are %q", names)
		}
		v.expectToFit(375)
		v.expectToFit(1280)
	})

	t.Run("reaches every row of a long table", func(t *testing.T) {
		v := open(ctx, t, synthetic(1100, 2, 1))
		v.sortBy(1)
		v.sortBy(1)
		if names := v.names(instances); len(names) != 500 || names[0] != "lp1099" {
			t.Fatalf("%d rows are shown, starting with %q", len(names), names[:min(len(names), 1)])
		}
		v.do(chromedp.Click(instances + " .more"))
		if names := v.names(instances); len(names) != 1000 || slices.Contains(names, "lp99") {
			t.Errorf("%d rows are shown after asking for more", len(names))
		}
		v.do(chromedp.SendKeys(instances+" input[type=search]", "lp99"))
		v.expectRows(instances, "lp999 lp998 lp997 lp996 lp995 lp994 lp993 lp992 lp991 lp990 lp99")
	})
}
