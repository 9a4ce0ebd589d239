package report

import (
	"context"
	_ "embed"
	"flag"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
)

var screenshots = flag.String("screenshots", "", "write a picture of each page into this `folder`")

//go:embed testdata/faults.js
var faultsScript string

// browser starts headless Chromium, and skips the test where there is none.
func browser(t *testing.T) context.Context {
	t.Helper()
	program, err := exec.LookPath("chromium")
	if err != nil {
		t.Skip("chromium is not on the PATH")
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(program), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true), chromedp.Flag("hide-scrollbars", true))
	if os.Geteuid() == 0 { // Chromium's sandbox refuses root
		options = append(options, chromedp.NoSandbox)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 3*time.Minute)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)
	return ctx
}

func act[T any](ctx context.Context, t *testing.T, action chromedp.Action[T]) T {
	t.Helper()
	result, err := chromedp.Run(ctx, action)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func open(ctx context.Context, t *testing.T, page string) {
	t.Helper()
	file := filepath.Join(t.TempDir(), "report.html")
	if err := os.WriteFile(file, []byte(page), 0o600); err != nil {
		t.Fatal(err)
	}
	act(ctx, t, chromedp.Navigate((&url.URL{Scheme: "file", Path: filepath.ToSlash(file)}).String()))
}

// inspect opens a page at the width of a phone and of a desktop, and fails on each fault in its layout.
func inspect(ctx context.Context, t *testing.T, page string) {
	t.Helper()
	open(ctx, t, page)
	for _, width := range []int64{400, 1200} {
		act(ctx, t, chromedp.EmulateViewport(width, 800))
		act(ctx, t, chromedp.Evaluate[bool](`[...document.querySelectorAll("details:first-child, .index")].every((fold) => fold.open = true)`))
		for _, fault := range first(act(ctx, t, chromedp.Evaluate[[]string](faultsScript)), 10) {
			t.Errorf("at width %d: %s", width, fault)
		}
	}
	if *screenshots != "" {
		picture := act(ctx, t, chromedp.FullScreenshot(100))
		if err := os.WriteFile(filepath.Join(*screenshots, filepath.Base(t.Name())+".png"), picture, 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

func TestBrowserSeesFaults(t *testing.T) {
	ctx := browser(t)
	spoilt := strings.Replace(sweepPage(t, grid(2, plain)), "</svg>", `<text x="-9" y="8">outside and on top</text></svg><b id=leak>`, 1)
	open(ctx, t, spoilt)
	faults := act(ctx, t, chromedp.Evaluate[[]string](faultsScript))
	wantInOrder(t, strings.Join(faults, "\n"), "unexpected element B", "is cut off", "covers")
}

func TestInBrowser(t *testing.T) {
	ctx := browser(t)
	for style, name := range map[string]func(string) string{"plain": plain, "markup": markup, "long": long} {
		keyless := grid(3, name)
		keyless.Keys = nil
		for kind, page := range map[string]string{
			"run": runPage(t, railway(5, name)), "sweep": sweepPage(t, grid(3, name)), "scenarios": sweepPage(t, keyless),
		} {
			t.Run(kind+"-"+style, func(t *testing.T) {
				inspect(ctx, t, page)
				title := act(ctx, t, chromedp.Evaluate[string](`document.querySelector("h1").textContent`))
				if title != shorten(name("invented"), maxName) || strings.Contains(page, "<b id") {
					t.Errorf("a name did not stay text; the title is %q", title)
				}
			})
		}
	}
}
