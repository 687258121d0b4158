/** Inside VS Code the colours are the theme's; elsewhere they follow the system's light or dark setting. */
export const STYLE = `
:root {
  --plain-page: #ffffff; --plain-text: #1f2328; --plain-quiet: #59636e; --plain-link: #0969da;
  --plain-bound: #bc4c00; --plain-sample: #0969da; --plain-proved: #1a7f37; --plain-failed: #cf222e;
}
@media (prefers-color-scheme: dark) {
  :root {
    --plain-page: #14171c; --plain-text: #e6edf3; --plain-quiet: #9aa4af; --plain-link: #6cb6ff;
    --plain-bound: #f0883e; --plain-sample: #6cb6ff; --plain-proved: #57ab5a; --plain-failed: #f47067;
  }
}
body {
  --text: var(--vscode-editor-foreground, var(--plain-text));
  --quiet: var(--vscode-descriptionForeground, var(--plain-quiet));
  --link: var(--vscode-textLink-foreground, var(--plain-link));
  --bound: var(--vscode-charts-yellow, var(--plain-bound));
  --sample: var(--vscode-charts-blue, var(--plain-sample));
  --rule: var(--vscode-contrastBorder, #80808040);
  --mono: var(--vscode-editor-font-family, ui-monospace, Menlo, Consolas, monospace);
  margin: 0; padding: 0; color: var(--text); background: var(--vscode-editor-background, var(--plain-page));
  font: var(--vscode-font-size, 14px) / 1.5 var(--vscode-font-family, system-ui, sans-serif);
}
main { max-width: 980px; margin: 0 auto; padding: 16px 20px 40px; overflow-wrap: anywhere; }
h1 { font-size: 1.4em; margin: 8px 0 0; }
h2 { font-size: 1.1em; margin: 28px 0 8px; padding-bottom: 4px; border-bottom: 1px solid var(--rule); }
h3 { font-size: 1em; margin: 12px 0 4px; }
p { margin: 4px 0 10px; }
main code, pre { font-family: var(--mono); color: inherit; background: none; padding: 0; }
a { color: var(--link); text-decoration: none; }
a:hover, a:focus-visible { text-decoration: underline; }
.numeral { white-space: nowrap; }
.quiet, dt { color: var(--quiet); }
dl { display: grid; grid-template-columns: max-content 1fr; gap: 2px 20px; }
dd { margin: 0; }
dd b { margin-right: 6px; }
.loss { padding: 6px 12px; border-left: 3px solid var(--bound); background: #80808018; }
.claim { margin: 10px 0; padding: 2px 12px; border-left: 3px solid var(--verdict); background: #80808018; }
.claim { --verdict: var(--vscode-errorForeground, var(--plain-failed)); }
.claim.proved { --verdict: var(--vscode-charts-green, var(--plain-proved)); }
.claim b { margin-right: 6px; color: var(--verdict); }
.claim p { margin: 6px 0; }
table { width: 100%; border-collapse: collapse; table-layout: fixed; }
th { width: 45%; padding: 2px 12px 2px 0; font-weight: normal; text-align: left; }
.bar { height: 12px; min-width: 1px; border-radius: 2px; background: var(--bound); forced-color-adjust: none; }
.figure { width: 3.5em; text-align: right; font-variant-numeric: tabular-nums; }
#plots > div { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 400px), 1fr)); gap: 12px 24px; }
figure { margin: 0; max-width: 640px; }
svg { display: block; width: 100%; }
svg text { fill: var(--quiet); font-size: 11px; }
svg .grid { stroke: var(--rule); stroke-width: 0.5; }
svg .bound { stroke: var(--bound); stroke-width: 2; fill: none; }
svg .sample { fill: var(--sample); opacity: 0.7; }
svg .unbounded { fill: var(--bound); opacity: 0.15; }
.key { margin-left: 8px; color: var(--quiet); white-space: nowrap; }
.key::before { content: ""; display: inline-block; margin-right: 5px; vertical-align: middle; background: var(--bound); }
.key.bound::before { width: 14px; height: 2px; }
.key.sample::before { width: 6px; height: 6px; border-radius: 50%; background: var(--sample); }
.key.unbounded::before { width: 12px; height: 12px; opacity: 0.25; }
.tree, .tree ul { list-style: none; margin: 0; padding: 0; }
.tree { overflow-x: auto; }
.tree li { min-width: 16em; }
.tree ul { margin-left: 0.35em; padding-left: 0.8em; border-left: 1px solid var(--rule); }
summary, .leaf { padding: 2px 0 2px 1.1em; }
summary { cursor: pointer; text-indent: -1.1em; }
.facts { display: block; text-indent: 0; font-size: 0.92em; }
.fact { display: inline-block; margin-right: 14px; }
pre { margin: 0; padding: 6px 0; overflow-x: auto; tab-size: 2; border: 1px solid var(--rule); border-radius: 4px; }
.line { display: block; scroll-margin: 30vh; }
.line::before { content: attr(data-line); display: inline-block; width: 5ch; margin-right: 2ch; text-align: right; color: var(--quiet); }
.line:target { background: #e0a00040; }
.after-gap { margin-top: 6px; padding-top: 6px; border-top: 1px dashed var(--rule); }
`;
