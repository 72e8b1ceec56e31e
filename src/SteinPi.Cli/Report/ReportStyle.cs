namespace SteinPi.Cli.Report;

internal static class ReportStyle
{
    public const string Css = """

        body { margin: 0; background: #fff; color: #1c2430; font: 15px/1.45 system-ui, Helvetica, Arial, sans-serif }
        main { max-width: 1080px; margin: auto; padding: 24px 24px 48px; overflow-wrap: anywhere }
        h1 { margin: 0 0 14px; font-size: 24px }
        h2 { margin: 0 auto 0 0; font-size: 17px }
        section { margin-top: 22px; padding-top: 14px; border-top: 1px solid #e2e6ec }
        header { display: flex; flex-wrap: wrap; align-items: baseline; gap: 2px 16px }
        p, dt, .key { color: #5b6675; font-size: 13px }
        p { margin: 2px 0 0 }
        dl { display: flex; flex-wrap: wrap; gap: 10px 32px; margin: 0 }
        dd { margin: 0; font-weight: 600 }
        .key i { display: inline-block; width: 11px; height: 11px; margin-right: 6px; border-radius: 3px; vertical-align: -1px }
        .raw { background: #9aa7b8 }
        .processed { background: #d9480f }
        .warnings { padding: 12px 16px; border: 0; border-left: 4px solid #e69f00; background: #fff8e6 }
        .warnings ul { margin: 4px 0 0; padding-left: 20px }
        figure { min-width: 0; margin: 0; break-inside: avoid }
        svg { display: block; width: 100%; height: auto }
        figcaption, .pairs b { font-size: 13px; font-weight: 600; text-align: center }
        figcaption, .pairs b { overflow: hidden; text-overflow: ellipsis; white-space: nowrap }
        section > div { display: grid; gap: 10px 12px; margin-top: 10px }
        .marginals { grid-template-columns: repeat(auto-fill, minmax(220px, 1fr)) }
        .traces { grid-template-columns: repeat(auto-fill, minmax(min(420px, 100%), 1fr)) }
        .pairs { gap: 4px }
        .up { grid-column: 1; contain: size; padding-top: 20px; writing-mode: vertical-rl; transform: rotate(180deg) }
        .across { padding-left: 36px }
        .table { justify-items: start; overflow-x: auto }
        table { border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums; white-space: nowrap }
        th, td { padding: 4px 0 4px 36px; border-bottom: 1px solid #eef1f5; text-align: right }
        .estimates { max-height: 460px }
        .estimates th, .estimates td { padding-left: 22px }
        .estimates .error { padding-left: 5px; color: #5b6675; font-size: 12px; text-align: left }
        .estimates td:first-child, th:first-child, td:first-child { padding-left: 0; text-align: left }

        """;
}
