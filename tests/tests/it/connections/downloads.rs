use b24::{Error, ErrorKind};

use super::{Server, gzip, response};

async fn download(server: &Server) -> Result<Vec<u8>, Error> {
    server.builder("http").build().unwrap().download("/link").await?.bytes().await
}

#[tokio::test]
async fn a_redirect_to_an_unescaped_name_is_followed() {
    for (location, path) in [
        ("/upload/счёт 1.pdf".as_bytes(), "/upload/%D1%81%D1%87%D1%91%D1%82%201.pdf"),
        (b"/upload/\xf1\xf7\xb8\xf2.pdf", "/upload/%F1%F7%B8%F2.pdf"),
        (b"/upload/%D1%81.pdf", "/upload/%D1%81.pdf"),
    ] {
        let server = Server::answering(move |head| match head.split(' ').nth(1) == Some(path) {
            true => response("200 OK", "the file"),
            false => response([b"302 Found\r\nlocation: ", location].concat(), ""),
        });
        assert_eq!(download(&server.await).await.unwrap(), b"the file");
    }
}

#[tokio::test]
async fn nothing_that_php_prints_first_turns_a_refusal_into_the_file() {
    let warning = "\nWarning: fopen(): failed in /a.php on line 7\n";
    for (body, kind) in [
        ("\u{feff}\n<!DOCTYPE html><title>Sign in</title>".to_owned(), ErrorKind::UnexpectedReply),
        ("1<html><title>Sign in</title>".to_owned(), ErrorKind::UnexpectedReply),
        (format!("{warning}%PDF-1.7"), ErrorKind::UnexpectedReply),
        (format!(r#"{warning}{{"error":"expired_token"}}"#), ErrorKind::Unauthorized),
    ] {
        let server = Server::always(response("200 OK\r\ncontent-type: Text/HTML", &body)).await;
        assert_eq!(download(&server).await.unwrap_err().kind(), kind, "{body}");
    }
    let attached = "200 OK\r\ncontent-type: text/html\r\ncontent-disposition: attachment";
    let log = Server::always(response(attached, warning)).await;
    assert_eq!(download(&log).await.unwrap(), warning.as_bytes());
}

#[tokio::test]
async fn a_file_is_inflated_only_if_the_server_compressed_it() {
    let content: Vec<u8> = (0..100_000_u32).flat_map(|number| number.to_le_bytes()).collect();
    let (packed, encoded) = (gzip(&content), "200 OK\r\ncontent-encoding: gzip");
    let archive = Server::always(response("200 OK", &packed)).await;
    assert!(download(&archive).await.unwrap() == packed);
    assert!(archive.seen.all()[0].contains("accept-encoding: identity"));
    assert!(download(&Server::always(response(encoded, &packed)).await).await.unwrap() == content);
    let labelled = format!("{encoded}\r\ncontent-type: application/x-gzip");
    assert!(download(&Server::always(response(labelled, &packed)).await).await.unwrap() == packed);
    assert_eq!(
        download(&Server::always(response(encoded, "plain")).await).await.unwrap(),
        b"plain"
    );
    let cut = Server::always(response(encoded, &packed[..packed.len() - 9])).await;
    assert_eq!(download(&cut).await.unwrap_err().kind(), ErrorKind::UnexpectedReply);
}
