-- For an alert about a certificate: when that ends.
alter table alerts add column expires_at timestamptz;
