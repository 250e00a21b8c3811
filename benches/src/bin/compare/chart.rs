//! A bar chart as SVG.

/// The first bar is the one to look at.
pub fn bars(title: &str, bars: &[(&str, f64)]) -> String {
    let longest = bars.iter().map(|bar| bar.1).fold(0.0, f64::max);
    let rows = bars.iter().enumerate().map(|(index, (name, value))| {
        let (top, width) = (44 + 30 * index, 400.0 * value / longest);
        let (baseline, colour) = (top + 15, if index == 0 { "#1f6feb" } else { "#8c959f" });
        format!(
            "<text x=\"160\" y=\"{baseline}\" text-anchor=\"end\">{name}</text>\
             <rect x=\"170\" y=\"{top}\" width=\"{width:.1}\" height=\"20\" fill=\"{colour}\"/>\
             <text x=\"{:.1}\" y=\"{baseline}\">{value:.0}</text>\n",
            176.0 + width
        )
    });
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"630\" height=\"{}\" font-family=\"sans-serif\" font-size=\"14\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n\
         <text x=\"12\" y=\"24\" font-weight=\"bold\">{title}</text>\n{}</svg>\n",
        50 + 30 * bars.len(),
        rows.collect::<String>()
    )
}
