//! Amounts and times on their way through serde and other crates' types.

use b24::{
    Decimal, Money,
    chrono::{ToChrono, ToJiff},
    jiff::{Timestamp, civil},
};
use b24_api::{crm::deal, model::crm::Deal, tasks::task};
use b24_sandbox::{Sandbox, json};
use b24_tests::in_process;
use serde::Deserialize;
use serde_json::{from_reader, from_str, from_value};

const LONG: &str = "12345678901234567.89";

#[derive(Debug, Deserialize)]
struct Row {
    amount: Decimal,
}

#[derive(Debug, Deserialize)]
struct Flat {
    #[serde(flatten)]
    row: Row,
}

#[test]
fn serde_keeps_a_decimals_digits() {
    #[derive(Deserialize)]
    struct Optional(#[serde(with = "b24::classic::or_none")] Option<Row>);
    for text in [LONG, "0.1234567890123456789", "123456789012345678901234567890", "-19.9"] {
        let (exact, row) = (text.parse::<Decimal>().unwrap(), format!(r#"{{"amount":{text}}}"#));
        assert_eq!(from_str::<Row>(&row).unwrap().amount, exact);
        assert_eq!(from_reader::<_, Row>(row.as_bytes()).unwrap().amount, exact);
        assert_eq!(from_str::<Optional>(&row).unwrap().0.unwrap().amount, exact);
        assert_eq!(from_str::<Money>(&format!(r#"{{"sum":{text}}}"#)).unwrap().amount, exact);
        assert_eq!(from_str::<Decimal>(&serde_json::to_string(&exact).unwrap()).unwrap(), exact);

        let deal = format!(r#"{{"opportunity":{text},"UF_CRM_SUMS":[1.5,{text}]}}"#);
        let deal: Deal = from_str(&deal).unwrap();
        assert_eq!(deal.opportunity, Some(exact));
        assert_eq!(deal.custom().get::<Vec<Decimal>>("UF_CRM_SUMS").unwrap().unwrap()[1], exact);
    }
}

#[test]
fn a_decimal_that_may_have_been_rounded_is_refused() {
    let row = |number: &str| format!(r#"{{"amount":{number}}}"#);
    for number in [LONG, "0.1234567890123456789", "1000000000000000.01"] {
        assert!(from_str::<Flat>(&row(number)).unwrap_err().to_string().contains("as a string"));
    }
    assert!(from_value::<Row>(from_str(&row(LONG)).unwrap()).is_err());
    for number in ["1999.9", "9007199254740993", r#""12345678901234567.89""#] {
        let amount = from_str::<Flat>(&row(number)).unwrap().row.amount;
        assert_eq!(amount.to_string(), number.trim_matches('"'));
    }
    let large = Decimal::from(1_000_000_000_000_000);
    assert_eq!(from_value::<Flat>(json!({"amount": large})).unwrap().row.amount, large);
    let computed = from_value::<Row>(json!({"amount": 0.1 + 0.2})).unwrap().amount;
    assert_eq!(computed.to_string(), "0.30000000000000004");
}

#[test]
fn conversions_are_exact_or_fail() {
    let theirs: rust_decimal::Decimal = LONG.parse().unwrap();
    assert_eq!(Decimal::from(theirs).to_string(), LONG);
    assert_eq!(Decimal::from(theirs).try_into(), Ok(theirs));
    for beyond in ["1e30", "1e-30"] {
        assert!(rust_decimal::Decimal::try_from(beyond.parse::<Decimal>().unwrap()).is_err());
    }

    let before_1970: Timestamp = "1969-12-31T23:59:58.25Z".parse().unwrap();
    assert_eq!(before_1970.to_chrono().timestamp_millis(), -1750);
    for instant in [before_1970, Timestamp::MIN, Timestamp::MAX] {
        assert_eq!(instant.to_chrono().to_jiff(), Some(instant));
    }
    for day in [civil::date(2024, 2, 29), civil::Date::MIN, civil::Date::MAX] {
        assert_eq!(day.to_chrono().to_jiff(), Some(day));
    }
    assert_eq!(civil::date(2024, 2, 29).to_chrono().to_string(), "2024-02-29");
    assert_eq!(chrono::NaiveDate::MAX.to_jiff(), None);
}

#[tokio::test]
async fn setters_take_the_other_crates_values() {
    let portal = Sandbox::builder().build().unwrap();
    let client = in_process(&portal).build().unwrap();
    let deadline = chrono::DateTime::parse_from_rfc3339("2026-03-01T12:00:00+03:00").unwrap();
    let fields = || task::AddFields::new("a", 1, 1);
    let task = client.send(task::Add::new(fields().deadline(deadline))).await.unwrap();
    assert_eq!(task.deadline.unwrap().to_chrono(), deadline);
    let too_far = task::Add::new(fields().deadline(chrono::DateTime::<chrono::Utc>::MAX_UTC));
    assert_eq!(client.send(too_far).await.unwrap_err().kind(), b24::ErrorKind::Validation);

    let amount = rust_decimal::Decimal::new(199_990, 2);
    client.send(deal::Add::new(deal::AddFields::new().opportunity(amount))).await.unwrap();
    assert!(portal.requests().last().unwrap().json().to_string().contains("1999.9"));
}
