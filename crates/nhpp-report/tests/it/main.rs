//! Tests of nhpp-report through its public API.

mod plots;

/// Text that would run or break the markup if it were not escaped.
const MARKUP: &str =
    r#"</title></text></svg><script>document.title='ran'</script><img src="x.png">&amp;"#;
